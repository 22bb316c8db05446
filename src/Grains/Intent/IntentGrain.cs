using Microsoft.Extensions.Options;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Cluster;

namespace SwanOrleans.Grains.Intent;

/// <summary>Each silo has one, and all write the same record by compare-and-swap. So a change depends on no other silo.</summary>
[KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class IntentGrain(
    [PersistentState("intent", StoredRecord.Storage)] IPersistentState<IntentRecord> stored,
    IOptions<ControlOptions> options,
    IntentCache cache,
    Silos silos,
    TimeProvider time) : Grain, IIntentGrain, IIncomingGrainCallFilter
{
    private const int MostFaults = 100;

    /// <summary>How long a change waits for the other silos to have it. One that is slower finds out from its pings.</summary>
    private static readonly TimeSpan SpreadPatience = TimeSpan.FromSeconds(1);

    private readonly StorageTurns _turns = new(time);

    private IntentDocument Document => stored.State.ToDocument();

    /// <summary>Every call starts from what is stored now, and starts again if another silo wrote first.</summary>
    public Task Invoke(IIncomingGrainCallContext context) => context.InterfaceMethod.DeclaringType != typeof(IIntentGrain)
        ? context.Invoke()
        : _turns.RunAsync(async () =>
        {
            await stored.ReadStateAsync();
            stored.State.EnsureReadable();
            await context.Invoke();
        });

    public Task<IntentDocument?> ReadIfNewer(long knownVersion) => Task.FromResult(stored.State.Version > knownVersion ? Document : null);

    public async Task<ImmutableArray<string>> SetNetwork(string networkFile)
    {
        NetworkReading reading;
        try
        {
            reading = await Task.Run(() => NetworkFile.Parse(networkFile, "network"));
        }
        catch (InputException refused)
        {
            throw new RefusedException(Refusal.Invalid, [.. refused.Faults.Select(fault => fault.ToString())]);
        }

        var kept = DrainRules.KeptIn(stored.State.Drains, reading.Network);
        var warnings = reading.Warnings.AddRange(stored.State.Drains.Except(kept).Select(drain =>
            $"The drain of {drain.Noun()} {Printable.Quote(drain.Name)} has ended, since this network has no such {drain.Noun()}."));
        await SaveAsync(Document with { NetworkFile = NetworkFile.ToJson(reading.Network), Drains = kept });
        return warnings;
    }

    public Task SetServices(ImmutableArray<Service> services)
    {
        if (services.SelectMany(ServiceRules.Faults).ToImmutableArray() is [_, ..] faults)
        {
            throw new RefusedException(Refusal.Invalid, faults);
        }

        var merged = services.UnionBy(stored.State.Services, service => service.Name);
        if (options.Value.MostServices is var most && merged.Count() > Math.Max(most, stored.State.Services.Length))
        {
            throw new RefusedException(Refusal.Invalid, $"There may be at most {most} services. Remove one, or raise --max-services.");
        }

        return ServicePrefixes.Overlaps(merged).Take(MostFaults).ToImmutableArray() is [_, ..] overlaps
            ? throw new RefusedException(Refusal.Invalid, overlaps)
            : SaveAsync(Document with { Services = [.. merged.OrderBy(service => service.Name, StringComparer.Ordinal)] });
    }

    public Task RemoveService(string name) =>
        stored.State.Services.Any(service => service.Name == name)
            ? SaveAsync(Document with { Services = stored.State.Services.RemoveAll(service => service.Name == name) })
            : throw RefusedException.NoService(name);

    public Task SetPolicy(Policy policy) => PolicyRules.Faults(policy).ToImmutableArray() is [_, ..] faults
        ? throw new RefusedException(Refusal.Invalid, faults)
        : SaveAsync(Document with { Policy = policy });

    public async Task<Drain> AddDrain(Drain drain)
    {
        var known = await FindAsync(drain);
        await SaveAsync(known is null ? Document with { Drains = Document.Drains.Add(drain) } : Document);
        return known ?? drain;
    }

    public async Task RemoveDrain(Drain drain) =>
        await SaveAsync(await FindAsync(drain) is { } known ? Document with { Drains = Document.Drains.Remove(known) } : Document);

    public async Task<Pause> Pause(Pause pause)
    {
        if (PauseRules.Faults(pause).ToImmutableArray() is [_, ..] faults)
        {
            throw new RefusedException(Refusal.Invalid, faults);
        }

        var inForce = Document.Pause ?? pause;
        await SaveAsync(Document with { Pause = inForce });
        return inForce;
    }

    public Task Unpause() => SaveAsync(Document with { Pause = null });

    /// <summary>Goes by the stored network, which this silo's copy may be behind or ahead of.</summary>
    private async Task<Drain?> FindAsync(Drain drain) => DrainRules.Find(
        stored.State.Drains,
        drain,
        stored.State.Network is { } file ? await Task.Run(() => NetworkFile.Parse(file, "stored network").Network) : null);

    private async Task SaveAsync(IntentDocument next)
    {
        var before = stored.State;
        var isSame = next.NetworkFile == before.Network && next.Services.SequenceEqual(before.Services) && next.Policy == before.Policy
            && next.Drains.SequenceEqual(before.Drains) && next.Pause == before.Pause;
        var version = isSame ? before.Version : before.Version + 1;

        // What alters nothing is written too: an earlier write that timed out may still be on its way, and only a new tag stops it.
        stored.State = IntentRecord.Of(next with { Version = version });
        await stored.WriteStateAsync();
        await SpreadAsync();
    }

    private async Task SpreadAsync()
    {
        cache.Offer(Document);
        await Task.WhenAll(silos.Others.Select(silo => GrainFactory.On<IPeerGrain>(silo.Address).Offer(Document)))
            .WaitAsync(SpreadPatience, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }
}
