using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Kernel;

/// <summary>
/// Keeps the kernel's rules in step with the layout and the grants, one change at a time. If a change fails, as after a firewall has
/// flushed every table, it installs everything afresh; only a failure of that is thrown.
/// </summary>
/// <param name="marks">Each service's DSCP, until its first grant.</param>
internal sealed class Enforcer(Survey survey, Layout layout, int[] marks, ITools tools, TimeProvider time, Action<string> warn)
    : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly HeldGrant?[] _held = new HeldGrant?[marks.Length];
    private readonly ImmutableArray<DestinationRate>?[] _normalRates = new ImmutableArray<DestinationRate>?[marks.Length];
    private Layout _layout = layout;
    private ServiceGate[] _gates = [];
    private BurstMarker[] _markers = [];
    private LaneCounters _offered = null!;
    private LaneCounters _sent = null!;

    private int[] Marks => [.. marks.Zip(_held, (mark, held) => held?.Grant.Dscp ?? mark)];

    /// <summary>Takes over what an earlier agent left. On an interface that had nothing, a failure leaves nothing.</summary>
    public async Task InstallAsync()
    {
        var found = await survey.Device.ReadQueuesAsync().ConfigureAwait(false);
        try
        {
            await InstallAsync(found).ConfigureAwait(false);
        }
        catch (IOException) when (found is { IsOurs: false, Foreign: null })
        {
            await survey.Device.RemoveQdiscAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    public Task ObeyAsync(int service, HeldGrant held) => InTurnAsync(() =>
    {
        _held[service] = held;
        _normalRates[service] = NftScripts.NeedsGrant(held.Grant.Dscp) ? null : held.Grant.NormalRates ?? _normalRates[service];
        return ApplyAsync(service);
    });

    public Task FollowAsync(Layout next) => InTurnAsync(() =>
    {
        var isSame = next.HasSitesOf(_layout);
        _layout = next;
        return isSame ? Task.CompletedTask : ReinstallAsync();
    });

    /// <summary>For each service, its traffic to every remote site since the last time. Empty if that could not be read.</summary>
    /// <returns>What it has offered that needs a grant, and what has left the host.</returns>
    public async Task<List<(DestinationRate[] Offered, DestinationRate[] Sent)>> MeasureAsync()
    {
        List<(DestinationRate[], DestinationRate[])> traffic = [];
        await InTurnAsync(async () =>
        {
            var offered = _offered.Read(LaneCounters.OfTable(await tools.RunAsync(survey.Nft.ListOffered).ConfigureAwait(false)));
            var queues = _gates.Any(gate => gate.Lanes.Any()) ? await tools.RunAsync(survey.Tc.ListSent).ConfigureAwait(false) : "[]";
            var sent = _sent.Read(LaneCounters.OfQueues(queues));
            traffic.AddRange(Marks.Select((dscp, service) => NftScripts.NeedsGrant(dscp)
                ? (_layout.BySite(service, offered), _layout.BySite(service, sent))
                : (_layout.BySite(service, []), _layout.BySite(service, offered))));
            if (survey.Cgroups.HaveChanged(_layout.Cgroups))
            {
                await tools.ApplyAsync(SetCgroups()).ConfigureAwait(false);
            }
        }).ConfigureAwait(false);
        return traffic;
    }

    /// <summary>Nothing else would show that the qdisc has gone, and without it a granted lane has no limit.</summary>
    public Task CheckAsync() => InTurnAsync(async () =>
    {
        var found = await survey.Device.ReadQueuesAsync().ConfigureAwait(false);
        if (!found.Leaves.IsSupersetOf(_gates.SelectMany(gate => gate.Lanes).Append(ClassId.Sink)))
        {
            throw new IOException($"The qdisc of {survey.Device.Name} has been changed.");
        }
    });

    /// <summary>Ends every grant now. Nothing else may be under way.</summary>
    public async Task BlockAsync()
    {
        await tools.ApplyAsync(survey.Nft.Block(_layout)).ConfigureAwait(false);
        var found = await survey.Device.ReadQueuesAsync().ConfigureAwait(false);
        await tools.ApplyAsync(found.IsOurs ? survey.Tc.Close(found.Lanes) : survey.Nft.DropAll(Marks)).ConfigureAwait(false);
    }

    public void Dispose() => _turn.Dispose();

    private async Task ApplyAsync(int service)
    {
        if (_held[service] is { } held)
        {
            await _gates[service].ObeyAsync(held).ConfigureAwait(false);
            await _markers[service].FollowAsync(_normalRates[service] ?? []).ConfigureAwait(false);
        }
    }

    private Script SetCgroups() => survey.Nft.SetCgroups(_layout, survey.Cgroups.Find(_layout.Cgroups));

    private async Task InTurnAsync(Func<Task> change)
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            await change().ConfigureAwait(false);
        }
        catch (IOException failure)
        {
            warn($"Installing the rules again. {failure.Message}");
            await ReinstallAsync().ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task ReinstallAsync() =>
        await InstallAsync(await survey.Device.ReadQueuesAsync().ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>The new table closes every lane before the old classes go, so no selected packet gets out unshaped on the way.</summary>
    private async Task InstallAsync(Queues found)
    {
        await tools.ApplyAsync(survey.Tc.Install(found)).ConfigureAwait(false);
        await tools.ApplyAsync(Script.Nft([.. survey.Nft.Install(_layout, Marks).Lines, .. SetCgroups().Lines])).ConfigureAwait(false);
        await tools.ApplyAsync(survey.Tc.Close(found.Lanes)).ConfigureAwait(false);
        _offered = new LaneCounters(Shape.EthernetHeaderBytes + survey.Options.OverheadBytes, time);
        _sent = new LaneCounters(survey.Options.OverheadBytes, time);
        _gates = [.. Marks.Select((dscp, service) => new ServiceGate(survey, _layout, service, dscp, tools, time))];
        _markers = [.. marks.Select((_, service) => new BurstMarker(survey, _layout, service, tools))];
        for (var service = 0; service < marks.Length; service++)
        {
            await ApplyAsync(service).ConfigureAwait(false);
        }
    }
}
