namespace SwanOrleans.Emulation;

/// <summary>A switch's port. The one that faces the hosts has no link.</summary>
internal sealed class Port(uint number, DateTimeOffset createdAt)
{
    public uint Number => number;

    public DateTimeOffset CreatedAt => createdAt;

    public LinkState? Outgoing { get; set; }

    public LinkState? Incoming { get; set; }

    public bool IsShut { get; set; }

    public bool IsUp => !IsShut && (Outgoing, Incoming) is (null, null) or ({ IsUp: true }, _) or (_, { IsUp: true });

    public ByteCounter Received { get; } = new();

    public ByteCounter Transmitted { get; } = new();
}
