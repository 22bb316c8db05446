using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Brokers;

[Reentrant]
internal sealed class ServiceBrokerGrain(IntentCache intent, IOptions<ControlOptions> options, TimeProvider time)
    : Grain, IServiceBrokerGrain
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private BrokerId _id = null!;
    private GrantLedger _ledger = null!;
    private CommandStamp _stamp;
    private (ImmutableArray<LaneId> Lanes, TaskCompletionSource Done)? _settling;

    private IControllerGrain Controller => GrainFactory.GetGrain<IControllerGrain>(0);

    private TrafficClass? Class => intent.Current.Services.GetValueOrDefault(_id.Service)?.Class;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var (service, site) = CompoundKey.Split(this.GetPrimaryKeyString());
        _id = new BrokerId(service, site);
        await intent.RefreshAsync();

        // Ids stay below 2^53, so that they pass through any JSON reader whole.
        _ledger = new GrantLedger(options.Value.GrantLifetime, await Controller.Enlist(_id), Random.Shared.NextInt64(1, 1L << 52), time);
        this.RegisterGrainTimer(OnTickAsync, new GrainTimerCreationOptions(Tick, Tick));
    }

    public async Task<Grant> Grant(string host, GrantRequest request)
    {
        if (Class is null)
        {
            await intent.RefreshAsync();
        }

        var grant = _ledger.Grant(host, request, Class ?? throw RefusedException.NoService(_id.Service));
        NoteIfSettled();
        return grant;
    }

    public async Task<BrokerReport> Report(CommandStamp stamp)
    {
        await intent.AtLeastAsync(stamp.IntentVersion);
        _stamp = _stamp.Admit(stamp);
        return _ledger.Report(Class);
    }

    public async Task<ImmutableArray<LaneId>> Allocate(
        CommandStamp stamp, ImmutableArray<LaneRate> rates, ImmutableArray<LaneId> awaited, TimeSpan wait)
    {
        _stamp = _stamp.Admit(stamp);
        _ledger.Allocate(rates);
        WakeHosts();
        _settling?.Done.SetResult();
        _settling = null;
        if (!awaited.IsEmpty && !awaited.Any(_ledger.IsSettled) && wait > TimeSpan.Zero)
        {
            _settling = (awaited, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            await _settling.Value.Done.Task.WaitAsync(wait, time).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        return _stamp == stamp ? [.. awaited.Where(_ledger.IsSettled)] : [];
    }

    private async Task OnTickAsync()
    {
        _ledger.Expire();
        NoteIfSettled();
        WakeHosts();
        if (!_ledger.IsEmpty)
        {
            DelayDeactivation(options.Value.GrantLifetime);
        }

        // Said on every tick until the controller has asked for a report, so a lost message costs one tick.
        if (_ledger.HasUnreportedLane || _ledger.HasGrownDemand)
        {
            await Controller.DemandGrew(_id, _ledger.HasUnreportedLane);
        }
    }

    private void NoteIfSettled()
    {
        if (_settling is { } settling && settling.Lanes.Any(_ledger.IsSettled))
        {
            _settling = null;
            settling.Done.SetResult();
        }
    }

    private void WakeHosts()
    {
        foreach (var host in _ledger.TakeHostsToWake(Class))
        {
            GrainFactory.GetGrain<IHostShimGrain>(CompoundKey.Join(_id.Service, host)).Wake().Ignore();
        }
    }
}
