using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>A wire, and the traffic on it.</summary>
internal sealed class LinkState(Wire wire)
{
    public Wire Wire { get; set; } = wire;

    /// <summary>Whether it has been taken down. That outlasts a new description of the network.</summary>
    public bool IsCut { get; set; }

    public bool IsUp => !IsCut && Wire.CapacityMbps > 0;

    public Load Counted { get; set; }

    /// <summary>The load if every flow sent all that the controller believes it may.</summary>
    public Load Believed { get; set; }

    /// <summary>How far a change of topology overloaded it, or zero.</summary>
    public Load Tolerated { get; set; }

    public bool IsInBreach { get; set; }
}
