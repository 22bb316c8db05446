namespace SwanOrleans.OpenFlow;

/// <summary>A message of OpenFlow 1.3, in either direction.</summary>
public abstract record Message
{
    /// <summary>The number that stands for OpenFlow 1.3 on the wire.</summary>
    public const byte WireVersion = 4;

    /// <summary>The transaction id. A reply or an error carries that of its request.</summary>
    public uint Xid { get; init; }

    /// <summary>Whether it changes a table.</summary>
    public bool IsOperation => this is FlowMod or GroupMod or MeterMod;

    /// <summary>Whether it asks for an answer and does nothing else. A kind that is not listed here is taken to do more.</summary>
    internal bool OnlyAsks => this is BarrierRequest or FlowStatsRequest or GroupDescriptionRequest or GroupStatsRequest
        or MeterConfigRequest or MeterFeaturesRequest or PortDescriptionRequest or PortStatsRequest;
}

/// <param name="Version">The highest version that the sender speaks.</param>
/// <param name="VersionBitmap">Bit n is set if the sender speaks wire version n. Null if it did not say.</param>
public sealed record Hello(byte Version = Message.WireVersion, uint? VersionBitmap = 1u << Message.WireVersion) : Message
{
    /// <summary>Whether negotiating with a peer that speaks 1.3 alone ends in 1.3.</summary>
    public bool OffersOpenFlow13 => VersionBitmap is { } bitmap ? (bitmap & (1u << WireVersion)) != 0 : Version >= WireVersion;
}

/// <param name="Data">The start of the request that failed, or text when the hello failed.</param>
public sealed record ErrorMessage(ErrorCode Code, ValueList<byte> Data = default) : Message;

public sealed record EchoRequest(ValueList<byte> Data = default) : Message;

public sealed record EchoReply(ValueList<byte> Data = default) : Message;

public sealed record FeaturesRequest : Message;

/// <param name="AuxiliaryId">Zero on a switch's main connection.</param>
public sealed record FeaturesReply(ulong DatapathId, byte Tables, uint Capabilities = 0, uint Buffers = 0, byte AuxiliaryId = 0) : Message;

/// <param name="Flags">What to do with IP fragments. 0 is nothing special.</param>
/// <param name="MissBytes">How much of a packet to send that reaches the controller other than by an output action.</param>
public sealed record SetConfig(ushort Flags = 0, ushort MissBytes = 128) : Message;

public sealed record BarrierRequest : Message;

public sealed record BarrierReply : Message;

public sealed record RoleRequest(ControllerRole Role, ulong GenerationId) : Message;

public sealed record RoleReply(ControllerRole Role, ulong GenerationId) : Message;

/// <summary>A message of a type that the controller has no use for, kept as it came.</summary>
public sealed record OpaqueMessage(byte Type, ValueList<byte> Body) : Message;

public enum ControllerRole
{
    NoChange,
    Equal,
    Master,
    Slave,
}
