using Orleans.Concurrency;

namespace SwanOrleans.Contracts;

/// <summary>One silo's controller, which acts only while that silo has the lease. Others call <see cref="IControllerGrain"/>.</summary>
[Alias("swan.silo-controller")]
public interface ISiloControllerGrain : IGrainWithStringKey
{
    /// <summary>Has it follow the lease. If its silo has the lease already, this returns when it has taken office.</summary>
    [Alias("start")]
    Task Start();

    /// <summary>A silo has left the cluster, and its brokers and switch connections with it.</summary>
    [Alias("silo-lost"), OneWay]
    Task SiloLost();

    /// <summary>What a switch has just said of its ports, changed or not.</summary>
    /// <param name="downPorts">Null when the switch is out of reach.</param>
    /// <param name="needsSurvey">It has gone, or is on a connection over which it has not been read.</param>
    [Alias("switch-heard"), OneWay]
    Task SwitchHeard(string switchName, ImmutableHashSet<uint>? downPorts, bool needsSurvey);

    /// <inheritdoc cref="IControllerGrain.Drains"/>
    [Alias("drains")]
    Task<ImmutableArray<DrainStatus>> Drains();

    /// <inheritdoc cref="IControllerGrain.Wires"/>
    [Alias("wires")]
    Task<ImmutableArray<WireStatus>> Wires();

    /// <inheritdoc cref="IControllerGrain.PlanFile"/>
    [Alias("plan")]
    Task<Immutable<byte[]>?> PlanFile();

    /// <inheritdoc cref="IControllerGrain.Traffic"/>
    [Alias("traffic")]
    Task<TrafficReport?> Traffic();

    /// <inheritdoc cref="IControllerGrain.Flows"/>
    [Alias("flows")]
    Task<FlowsReport?> Flows(FlowQuery query);

    /// <inheritdoc cref="IControllerGrain.Rounds"/>
    [Alias("rounds")]
    Task<ImmutableArray<RoundReport>> Rounds(DateTimeOffset from);

    /// <inheritdoc cref="IControllerGrain.Update"/>
    [Alias("update")]
    Task<UpdateReport?> Update();

    /// <inheritdoc cref="IControllerGrain.RequestRound"/>
    [Alias("request-round"), OneWay]
    Task RequestRound(RoundCause cause);

    /// <inheritdoc cref="IControllerGrain.DemandGrew"/>
    [Alias("demand-grew"), OneWay]
    Task DemandGrew(BrokerId broker, bool isNew);

    /// <inheritdoc cref="IControllerGrain.TopUp"/>
    [Alias("top-up")]
    Task TopUp(BrokerId broker);

    /// <inheritdoc cref="IControllerGrain.Enlist"/>
    [Alias("enlist")]
    Task<bool> Enlist(BrokerId broker);
}
