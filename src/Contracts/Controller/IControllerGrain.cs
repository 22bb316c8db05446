using Orleans.Concurrency;

namespace SwanOrleans.Contracts;

/// <summary>The controller, on whichever silo it is. Its key is 0.</summary>
[Alias("swan.controller")]
public interface IControllerGrain : IGrainWithIntegerKey
{
    /// <summary>The plan in force as a plan file, or null before the first round has finished.</summary>
    [Alias("plan")]
    Task<Immutable<byte[]>?> PlanFile();

    /// <summary>Null before the first round has finished.</summary>
    [Alias("traffic")]
    Task<TrafficReport?> Traffic();

    /// <summary>Null before the first round has finished.</summary>
    [Alias("flows")]
    Task<FlowsReport?> Flows(FlowQuery query);

    /// <summary>The latest rounds that ended at <paramref name="from"/> or later, oldest first.</summary>
    [Alias("rounds")]
    Task<ImmutableArray<RoundReport>> Rounds(DateTimeOffset from);

    /// <summary>The update in progress, or else the last in which this controller changed a switch, if there is one.</summary>
    [Alias("update")]
    Task<UpdateReport?> Update();

    /// <summary>How far each drain has got, oldest first.</summary>
    [Alias("drains")]
    Task<ImmutableArray<DrainStatus>> Drains();

    /// <summary>The state of each wire, in the network's order.</summary>
    [Alias("wires")]
    Task<ImmutableArray<WireStatus>> Wires();

    /// <summary>Asks for a round before the period is up.</summary>
    [Alias("request-round"), OneWay]
    Task RequestRound(RoundCause cause);

    /// <summary>A broker's hosts want more than it last reported.</summary>
    /// <param name="isNew">They ask for a destination that it has never reported.</param>
    [Alias("demand-grew"), OneWay]
    Task DemandGrew(BrokerId broker, bool isNew);

    /// <summary>Gives a broker as much of its demand as today's splits can carry. It ends when that is done, or cannot be now.</summary>
    [Alias("top-up")]
    Task TopUp(BrokerId broker);

    /// <summary>A broker has started. False when no earlier activation of it can have granted anything that is still valid.</summary>
    [Alias("enlist")]
    Task<bool> Enlist(BrokerId broker);
}

/// <summary>Why a round starts. Where several apply, the first of these is named.</summary>
public enum RoundCause
{
    Period,
    Link,
    Intent,
    Switch,
    Demand,
    Retry,
}
