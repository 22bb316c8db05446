namespace SwanOrleans.OpenFlow;

public sealed record PortStatus(PortReason Reason, PortDescription Port) : Message;

/// <param name="Name">At most 15 characters go on the wire.</param>
public sealed record PortDescription(uint Number, string Name, PortState State, PortConfig Config = PortConfig.None)
{
    /// <summary>The Ethernet address, in the low 48 bits.</summary>
    public ulong HardwareAddress { get; init; }

    public uint SpeedKbps { get; init; }

    /// <summary>Not every switch reports <see cref="PortState.Live"/>, so its absence proves nothing.</summary>
    public bool IsDown => Config.HasFlag(PortConfig.Down) || (State & (PortState.LinkDown | PortState.Blocked)) != 0;
}

public enum PortReason
{
    Add,
    Delete,
    Modify,
}

[Flags]
public enum PortState
{
    None = 0,
    LinkDown = 1,
    Blocked = 2,
    Live = 4,
}

[Flags]
public enum PortConfig
{
    None = 0,
    Down = 1,
}
