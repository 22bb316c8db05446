namespace SwanOrleans.Rig.Chaos;

public enum Fault
{
    KillController,
    KillControllerMidUpdate,
    KillControllerWhenSteady,
    FreezeController,
    FreezeControllerMidUpdate,
    CutOffController,
    KillStandby,
    KillBroker,
    FreezeBroker,
    KillTwo,
    RestartAllOnNewPorts,
    RestartOneByOne,
    StorageOutage,
}

/// <summary>What was seen from the end of the fault before until the cluster was whole again.</summary>
/// <param name="Takeover">From the fault until a new controller was active. Null if the controller's silo was not hit.</param>
/// <param name="Ungranted">What happened to each host whose grant ran out or fell to zero.</param>
/// <param name="NeedlessTakeovers">New controllers beyond those that the fault called for.</param>
/// <param name="Rewrites">For a fault under steady demand, the operations that changed a switch's tables.</param>
public sealed record FaultOutcome(
    Fault Fault,
    TimeSpan? Takeover,
    IReadOnlyList<string> Ungranted,
    IReadOnlyList<string> Breaches,
    IReadOnlyList<string> LostWrites,
    int NeedlessTakeovers,
    long Rewrites)
{
    /// <summary>Only then does the product promise that hosts keep their grants.</summary>
    public bool LostOneSiloAtATime => Fault is not (Fault.KillTwo or Fault.RestartAllOnNewPorts or Fault.StorageOutage);
}
