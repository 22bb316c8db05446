using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Hosts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Brokers;

[Reentrant]
internal sealed partial class ServiceBrokerGrain(
    IntentCache intent, SiloFence fence, MemoryShelf shelf, SwanMetrics metrics, IOptions<ControlOptions> options, TimeProvider time)
    : Grain, IServiceBrokerGrain, IGrainMigrationParticipant
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ControllerPatience = TimeSpan.FromSeconds(2);

    private readonly CommandGate _commands = new(fence);

    // Ids stay below 2^53, so that they pass through any JSON reader whole.
    private readonly GrantLedger _ledger =
        new(options.Value.GrantLifetime, recovering: true, Random.Shared.NextInt64(1, 1L << 52), time, fence.Term);

    private BrokerId _id = null!;
    private Task _firstEnlisting = Task.CompletedTask;
    private Task _enlisting = Task.CompletedTask;
    private Task _telling = Task.CompletedTask;
    private (ImmutableArray<LaneId> Lanes, TaskCompletionSource Done)? _settling;

    private IControllerGrain Controller => GrainFactory.GetGrain<IControllerGrain>(0);

    private TopUpRequests TopUps => field ??= new(
        () => Controller.TopUp(_id).WaitAsync(ControllerPatience, time), () => _ledger.NeedsTopUp, metrics.CountTopUp, time);

    private TrafficClass? Class => intent.Current.Services.GetValueOrDefault(_id.Service)?.Class;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _id = BrokerId.Of(this);
        var logger = ServiceProvider.GetRequiredService<ILogger<ServiceBrokerGrain>>();
        LogStarted(logger, _id.Service, _id.Site);
        this.RegisterGrainTimer(OnTick, new GrainTimerCreationOptions(Tick, Tick) { Interleave = true });

        // The answer can only spare it the recovery, so it starts without one (safety rule 6).
        _firstEnlisting = _enlisting = EnlistAsync();
        await _enlisting.WaitAsync(Tick, time, cancellationToken).Quietly();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (fence.IsClustered && reason.ReasonCode == DeactivationReasonCode.ShuttingDown && !_ledger.IsEmpty)
        {
            MigrateOnIdle();
        }

        return Task.CompletedTask;
    }

    public void OnDehydrate(IDehydrationContext dehydrationContext)
    {
        if (fence.IsMember && _ledger.Close() is { } books)
        {
            dehydrationContext.TryAddValue(nameof(Books), (books, _commands.Last));
        }
    }

    public void OnRehydrate(IRehydrationContext rehydrationContext)
    {
        if (rehydrationContext.TryGetValue(nameof(Books), out (Books Books, CommandStamp? Stamp) handed))
        {
            _ledger.Open(handed.Books);
            _commands.Last = handed.Stamp;
        }
    }

    public async Task<BrokerGrant> Grant(string host, GrantRequest request)
    {
        var trafficClass = Class
            ?? (await intent.LatestAsync()).Services.GetValueOrDefault(_id.Service)?.Class
            ?? throw RefusedException.NoService(_id.Service);
        fence.EnsureMember();
        if (options.Value.MostHosts is var most && !_ledger.HasRoomFor(host, most))
        {
            throw RefusedException.TooManyHosts(most);
        }

        var askedAt = time.GetTimestamp();
        var grant = _ledger.Grant(host, request, trafficClass);
        NoteIfSettled();

        // The controller's calls come in while this one waits. So may the host's next request, which must not be undone.
        if (_ledger.HasOutgrown(host) && await TopUps.AskAndWaitAsync() && _ledger.IsLatest(host, grant))
        {
            fence.EnsureMember();
            grant = _ledger.Grant(host, request with { Sent = null }, trafficClass);
        }

        if (fence.IsClustered && _ledger.IsLatest(host, grant) && (!_ledger.IsRecovering || request.Holding is not null))
        {
            shelf.Keep(_id.Service, host, request.Site, grant, askedAt);
        }

        return new BrokerGrant(grant, GrainContext.Address.SiloAddress!, _ledger.IsRecovering);
    }

    public Task<BrokerReport> Report(CommandStamp stamp) => ReportAsync(stamp, isForTopUp: false);

    public Task<BrokerReport> ReportForTopUp(CommandStamp stamp) => ReportAsync(stamp, isForTopUp: true);

    public async Task<ImmutableArray<LaneId>> Allocate(
        CommandStamp stamp, ImmutableArray<LaneRate> rates, ImmutableArray<LaneId> awaited, TimeSpan wait)
    {
        _commands.AdmitAllocation(stamp);
        if (_ledger.Allocate(rates))
        {
            TopUps.NoteRaise();
        }

        WakeHosts();
        _settling?.Done.SetResult();
        _settling = null;
        if (!awaited.IsEmpty && !awaited.Any(_ledger.IsSettled) && wait > TimeSpan.Zero)
        {
            _settling = (awaited, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            await _settling.Value.Done.Task.WaitAsync(wait, time).Quietly();
        }

        ImmutableArray<LaneId> settled = _commands.Last == stamp ? [.. awaited.Where(_ledger.IsSettled)] : [];
        fence.EnsureMember();
        return settled;
    }

    [LoggerMessage(510, LogLevel.Information, "The broker of {Service} at {Site} starts on this silo.")]
    private static partial void LogStarted(ILogger logger, string service, string site);

    private async Task<BrokerReport> ReportAsync(CommandStamp stamp, bool isForTopUp)
    {
        await intent.AtLeastAsync(stamp.IntentVersion);
        await _firstEnlisting.Quietly();
        _commands.AdmitReport(stamp);
        return _ledger.Report(Class, isForTopUp);
    }

    private async Task EnlistAsync()
    {
        if (!await Controller.Enlist(_id).WaitAsync(ControllerPatience, time))
        {
            _ledger.SkipRecovery();
        }
    }

    private Task OnTick()
    {
        _ledger.Expire();
        NoteIfSettled();
        WakeHosts();
        if (!_ledger.IsEmpty)
        {
            DelayDeactivation(options.Value.GrantLifetime);
        }

        if (_enlisting.Exception is not null && _ledger.IsRecovering)
        {
            _enlisting = EnlistAsync();
        }

        // Said on every tick until the controller has asked for a report, so a lost message costs one tick.
        // A controller may also have been lost between hearing the report and storing its roster.
        var isForgotten = !_ledger.IsEmpty && _commands.Last?.Epoch < fence.Epoch;
        if (_telling.IsCompleted && (_ledger.HasUnreportedLane || (_ledger.HasGrownDemand && !TopUps.IsAwaited) || isForgotten))
        {
            _telling = Controller.DemandGrew(_id, _ledger.HasUnreportedLane).WaitAsync(ControllerPatience, time);
            _telling.Ignore();
        }

        TopUps.AskIfDue();
        return Task.CompletedTask;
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
