using Orleans.Concurrency;

namespace SwanOrleans.Contracts;

/// <summary>The controller. Its key is 0.</summary>
[Alias("swan.controller")]
public interface IControllerGrain : IGrainWithIntegerKey
{
    [Alias("status")]
    Task<ControllerStatus> Status();

    /// <summary>The plan in force as a plan file, or null before the first round has finished.</summary>
    [Alias("plan")]
    Task<Immutable<byte[]>?> PlanFile();

    /// <summary>Asks for a round before the period is up.</summary>
    [Alias("request-round"), OneWay]
    Task RequestRound(RoundCause cause);

    /// <summary>A broker's hosts want more than it last reported.</summary>
    /// <param name="isNew">They ask for a destination that it has never reported.</param>
    [Alias("demand-grew"), OneWay]
    Task DemandGrew(BrokerId broker, bool isNew);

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

/// <param name="IsActive">False until it has rebuilt its view of the network.</param>
/// <param name="Round">How many rounds it has finished.</param>
[GenerateSerializer, Immutable, Alias("swan.controller-status")]
public sealed record ControllerStatus(string Silo, long Epoch, bool IsActive, long Round);
