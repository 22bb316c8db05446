using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>An IPv4 packet inside a switch, perhaps under MPLS labels.</summary>
internal readonly record struct Packet(uint InPort, uint Ipv4Source, uint Ipv4Destination, byte Dscp, MplsHeader? Top)
{
    public ulong Metadata { get; init; }

    public uint Queue { get; init; }

    /// <summary>The fields that a rule can see. A label hides what is under it.</summary>
    public Word Header => Top is { } top
        ? MatchPattern.Switching(InPort, Metadata, EthTypes.Mpls) | MatchPattern.Mpls(top.Label, top.Tc)
        : MatchPattern.Switching(InPort, Metadata, EthTypes.Ipv4) | MatchPattern.Ipv4(Ipv4Source, Ipv4Destination, Dscp);

    /// <summary>As the next switch gets it: metadata and the queue are not on the wire.</summary>
    public Packet ArrivingAt(uint port) => this with { InPort = port, Metadata = 0, Queue = 0 };

    /// <summary>Only the code points of assured forwarding have a drop precedence, from 1 to 3 (RFC 2597).</summary>
    public Packet WithPrecedenceRaised(byte levels)
    {
        var precedence = (Dscp >> 1) & 3;
        var isAssured = Top is null && Dscp >> 3 is >= 1 and <= 4 && precedence > 0 && Dscp % 2 == 0;
        return isAssured ? this with { Dscp = (byte)((Dscp & ~7) | (Math.Min(3, precedence + levels) << 1)) } : this;
    }
}

internal sealed record MplsHeader(uint Label, byte Tc, MplsHeader? Below);
