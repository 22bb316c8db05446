using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Shadow;

/// <summary>Stands in for a service's broker. It passes demand on to the controller, and has no ledger to grant from.</summary>
[Reentrant]
internal sealed class ShadowBrokerGrain(IntentCache intent, SiloFence fence, IOptions<ControlOptions> options, TimeProvider time)
    : Grain, IServiceBrokerGrain
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly DemandBook _book = new(options.Value.GrantLifetime, time);
    private long _reportedIn = long.MaxValue;

    private BrokerId Id => field ??= BrokerId.Of(this);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(OnTick, new GrainTimerCreationOptions(Tick, Tick) { Interleave = true });
        return Task.CompletedTask;
    }

    public async Task<BrokerGrant> Grant(string host, GrantRequest request)
    {
        var service = (await intent.LatestAsync()).Services.GetValueOrDefault(Id.Service) ?? throw RefusedException.NoService(Id.Service);
        if (options.Value.MostHosts is var most && !_book.HasRoomFor(host, most))
        {
            throw RefusedException.TooManyHosts(most);
        }

        return new(_book.Hear(host, request, service.Class), GrainContext.Address.SiloAddress!, IsRecovering: false);
    }

    public Task<BrokerReport> Report(CommandStamp stamp)
    {
        _reportedIn = stamp.Epoch;
        return Task.FromResult(new BrokerReport(_book.Report(), TimeSpan.Zero));
    }

    public Task<BrokerReport> ReportForTopUp(CommandStamp stamp) => Report(stamp);

    /// <summary>No host has to come down, so every lane is settled at once.</summary>
    public Task<ImmutableArray<LaneId>> Allocate(
        CommandStamp stamp, ImmutableArray<LaneRate> rates, ImmutableArray<LaneId> awaited, TimeSpan wait)
    {
        _book.Imagine(rates);
        return Task.FromResult(awaited);
    }

    private Task OnTick()
    {
        // A controller may have been lost between hearing the report and storing its roster.
        var news = _book.Review();
        if (news != News.None || (!_book.IsEmpty && _reportedIn < fence.Epoch))
        {
            GrainFactory.GetGrain<IControllerGrain>(0).DemandGrew(Id, news == News.NewLane).Ignore();
        }

        return Task.CompletedTask;
    }
}
