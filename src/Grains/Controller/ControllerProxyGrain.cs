using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;

namespace SwanOrleans.Grains.Controller;

/// <summary>Each silo's way to whichever controller has the lease. News for none is dropped, since the next one asks everybody.</summary>
[Reentrant, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class ControllerProxyGrain(Lease lease, TimeProvider time) : Grain, IControllerGrain
{
    private static readonly TimeSpan EnlistPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadPatience = TimeSpan.FromSeconds(10);

    private ISiloControllerGrain? Holder =>
        lease.IsLive && lease.Record.Holder is { } silo ? GrainFactory.On<ISiloControllerGrain>(silo.Address) : null;

    public Task<Immutable<byte[]>?> PlanFile() => Read(Holder?.PlanFile());

    public Task<TrafficReport?> Traffic() => Read(Holder?.Traffic());

    public Task<FlowsReport?> Flows(FlowQuery query) => Read(Holder?.Flows(query));

    public Task<ImmutableArray<RoundReport>> Rounds(DateTimeOffset from) => Read(Holder?.Rounds(from));

    public Task<UpdateReport?> Update() => Read(Holder?.Update());

    public Task<ImmutableArray<DrainStatus>> Drains() => Read(Holder?.Drains());

    public Task<ImmutableArray<WireStatus>> Wires() => Read(Holder?.Wires());

    public Task RequestRound(RoundCause cause) => Holder?.RequestRound(cause) ?? Task.CompletedTask;

    public Task DemandGrew(BrokerId broker, bool isNew) => Holder?.DemandGrew(broker, isNew) ?? Task.CompletedTask;

    public Task TopUp(BrokerId broker) => Holder?.TopUp(broker) ?? Task.CompletedTask;

    /// <summary>Where no controller can vouch for a broker, an earlier activation may have granted something.</summary>
    public Task<bool> Enlist(BrokerId broker) => Holder?.Enlist(broker).WaitAsync(EnlistPatience, time) ?? Task.FromResult(true);

    private Task<T> Read<T>(Task<T>? answer) => answer?.WaitAsync(ReadPatience, time)
        ?? throw new RefusedException(Refusal.Unavailable, "There is no controller at the moment. Try again.");
}
