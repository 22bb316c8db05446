using SwanOrleans.Contracts;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Controller.Tenure;

internal sealed class ControllerRecord : StoredRecord
{
    /// <summary>The epoch of the controller that wrote it.</summary>
    public long Epoch { get; set; }

    /// <summary>The brokers that may hold an allocation. Whoever takes over must ask each of them.</summary>
    public ImmutableArray<BrokerId> Roster { get; set; } = [];

    /// <summary>The most that each may have handed out, for when it is lost together with the controller and cannot say.</summary>
    public ImmutableArray<LaneBound> Bounds { get; set; } = [];
}

/// <param name="DemandMbps">What its hosts wanted when the bounds were last written.</param>
internal sealed record LaneBound(BrokerId Broker, LaneId Lane, double CeilingMbps, double DemandMbps = 0);
