using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller;

[Reentrant, KeepAlive]
internal sealed class ControllerGrain(
    [PersistentState("controller", StoredRecord.Storage)] IPersistentState<ControllerRecord> stored,
    IntentCache intent,
    IEnumerable<IRoundWatcher> watchers,
    ILocalSiloDetails silo,
    IOptions<ControlOptions> options,
    TimeProvider time,
    ILogger<ControllerGrain> logger) : Grain, IControllerGrain, IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private BrokerRoster _roster = null!;
    private ControlLoop _loop = null!;
    private Task _running = Task.CompletedTask;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        stored.State.EnsureReadable();
        stored.State.Epoch++;
        await stored.WriteStateAsync(cancellationToken);

        _roster = new BrokerRoster(stored.State.Roster, brokers =>
        {
            stored.State.Roster = brokers;
            return stored.WriteStateAsync();
        });
        List<IRoundWatcher> all = [.. watchers];
        var rates = new RateControl(
            id => GrainFactory.GetGrain<IServiceBrokerGrain>(id.Key()),
            _roster,
            belief => all.ForEach(watcher => watcher.Believes(belief)),
            time);
        var rounds =
            new RoundRunner(stored.State.Epoch, site => GrainFactory.GetGrain<INetworkAgentGrain>(site), rates, options.Value, time);
        rounds.Holding += (scratch, maxLoad) => all.ForEach(watcher => watcher.Holds(scratch, maxLoad));
        _loop = new ControlLoop(rounds, intent.RefreshAsync, options.Value, time, logger);
        _loop.RoundFinished += summary => all.ForEach(watcher => watcher.RoundFinished(summary));
        _running = _loop.RunAsync(_stopping.Token);
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stopping.Cancel();
        await _running.WaitAsync(cancellationToken);
    }

    public Task<ControllerStatus> Status() =>
        Task.FromResult(new ControllerStatus(silo.Name, stored.State.Epoch, _loop.IsActive, _loop.LastRound?.Number ?? 0));

    public async Task<Immutable<byte[]>?> PlanFile() => _loop.LastRound?.Plan is not { } plan ? null : await Task.Run(() =>
    {
        using var file = new MemoryStream();
        Formats.PlanFile.Write(plan, file);
        return file.ToArray().AsImmutable();
    });

    public async Task RequestRound(RoundCause cause)
    {
        _loop.RequestRound(cause);
        if (cause == RoundCause.Intent)
        {
            _loop.Follow((await intent.RefreshAsync()).Network);
        }
    }

    public Task DemandGrew(BrokerId broker, bool isNew)
    {
        _roster.Hear(broker);
        _loop.DemandGrew(isNew);
        return Task.CompletedTask;
    }

    public Task<bool> Enlist(BrokerId broker)
    {
        _roster.Hear(broker);
        return Task.FromResult(_roster.Contains(broker));
    }

    public void Dispose() => _stopping.Dispose();
}
