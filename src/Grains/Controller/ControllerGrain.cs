using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using Orleans.GrainDirectory;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller;

/// <summary>Runs rounds while its silo has the lease, and keeps warm while its silo is the standby.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class ControllerGrain(
    [FromKeyedServices(StoredRecord.Storage)] IGrainStorage storage,
    Lease lease,
    Silos silos,
    IntentCache intent,
    IEnumerable<IRoundWatcher> watchers,
    IOptions<ControlOptions> options,
    TimeProvider time,
    ILogger<ControllerGrain> logger) : Grain, ISiloControllerGrain, IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly Standby _standby = new(time);
    private readonly TaskCompletionSource _started = new();
    private Office? _office;
    private Task? _running;

    private Office InOffice => _office is { Authority.IsHeld: true } office ? office : throw Rebuilding();

    public Task Start()
    {
        _running ??= FollowLeaseAsync(_stopping.Token);
        return _started.Task;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stopping.Cancel();
        await (_running ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public async Task<Immutable<byte[]>?> PlanFile()
    {
        if (_office?.Loop.Plan is not { } plan)
        {
            return lease.Record.Round == 0 ? null : throw Rebuilding();
        }

        return await Task.Run(() =>
        {
            using var file = new MemoryStream();
            Formats.PlanFile.Write(plan, file);
            return file.ToArray().AsImmutable();
        });
    }

    public Task<ImmutableArray<DrainStatus>> Drains() => Task.FromResult(InOffice.Drains());

    public Task<ImmutableArray<WireStatus>> Wires() => Task.FromResult(InOffice.Wires());

    public Task SwitchHeard(string switchName, ImmutableHashSet<uint>? downPorts, bool needsSurvey)
    {
        _office?.Loop.SwitchHeard(switchName, downPorts, needsSurvey);
        return Task.CompletedTask;
    }

    public Task RequestRound(RoundCause cause)
    {
        _office?.Loop.Pacer.RequestRound(cause);
        _office?.Loop.Follow(intent.Current.Network);
        return Task.CompletedTask;
    }

    public Task SiloLost()
    {
        _office?.Loop.SiloLost();
        return Task.CompletedTask;
    }

    public Task DemandGrew(BrokerId broker, bool isNew)
    {
        _office?.Roster.Hear(broker);
        _office?.Loop.Pacer.DemandGrew(isNew);
        return Task.CompletedTask;
    }

    public Task TopUp(BrokerId broker) => DemandGrew(broker, isNew: false);

    public Task<bool> Enlist(BrokerId broker)
    {
        _office?.Roster.Hear(broker);
        return Task.FromResult(_office is not { Authority.IsHeld: true } office || office.Roster.Contains(broker));
    }

    public void Dispose() => _stopping.Dispose();

    private static RefusedException Rebuilding() =>
        new(Refusal.Unavailable, "The controller is rebuilding its view of the network. Try again.");

    private static ConfiguredTaskAwaitable Quietly(Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    private async Task FollowLeaseAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var stepped = lease.Stepped;
            if (lease.Term is { } term)
            {
                using var deposed = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                var serving = ServeAsync(term, deposed.Token);
                for (; lease.Term == term && !serving.IsCompleted; stepped = lease.Stepped)
                {
                    await Task.WhenAny(stepped, serving);
                }

                deposed.Cancel();
                await serving;
            }
            else
            {
                _started.TrySetResult();
                if (silos.StandbyFor(lease.Record.Holder) == silos.Self)
                {
                    // Whatever keeps a rehearsal from ending is reported by the controller, whose rounds meet it too.
                    _standby.Follow(intent.Current, stopping)?.Ignore();
                }
            }

            await Quietly(stepped.WaitAsync(stopping));
        }
    }

    private async Task ServeAsync(long term, CancellationToken deposed)
    {
        try
        {
            var authority = new Authority(lease, term);
            var store = new ControllerStore(new SharedRecord<ControllerRecord>(storage, "controller"), authority);
            await Task.WhenAll(store.TakeOverAsync(deposed), intent.LoadAsync());
            logger.TookOffice(silos.Self.Name, store.Record.Epoch);
            var loop = Assemble(authority, store, term);
            _started.TrySetResult();
            await loop.RunAsync(deposed);
            logger.LeftOffice(silos.Self.Name);
        }
        catch (Exception failure)
        {
            // A silo that loses the lease while it starts is a good standby.
            if (!deposed.IsCancellationRequested)
            {
                _started.TrySetException(failure);
                logger.CannotTakeOffice(failure);
            }
        }
        finally
        {
            _office = null;
        }
    }

    private ControlLoop Assemble(Authority authority, ControllerStore store, long term)
    {
        List<IRoundWatcher> all = [.. watchers];
        var roster = new BrokerRoster(store.Record.Roster, brokers => store.WriteAsync(record => record.Roster = brokers));
        var rates = new RateControl(
            id => GrainFactory.GetGrain<IServiceBrokerGrain>(id.Key()),
            roster,
            new RateBounds(store.Record.Bounds, bounds => store.WriteAsync(record => record.Bounds = bounds)),
            all is [] ? null : belief => all.ForEach(watcher => watcher.Believes(belief)));
        var rounds = new RoundRunner(authority, Agent, rates, options.Value, time);
        (rounds.Finished, rounds.Paths) = (lease.Record.Round, _standby.Paths);
        rounds.Holding += (scratch, maxLoad) => all.ForEach(watcher => watcher.Holds(scratch, maxLoad));
        _office = new Office(rounds, authority, intent, options.Value, time, logger) { Roster = roster };
        var loop = _office.Loop;
        loop.Progressed += () => lease.Tell(term, isActive: true, rounds.Finished);
        loop.RoundFinished += summary => all.ForEach(watcher => watcher.RoundFinished(summary));
        return loop;

        INetworkAgentGrain Agent(string site) => GrainFactory.On<INetworkAgentGrain>(silos.Self.Address, site);
    }
}
