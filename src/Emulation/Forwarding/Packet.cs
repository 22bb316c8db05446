using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>An IPv4 packet inside a switch, perhaps under MPLS labels.</summary>
internal readonly record struct Packet(uint InPort, uint Ipv4Destination, byte Dscp, MplsHeader? Top)
{
    /// <summary>The fields that a rule can see. A label hides what is under it.</summary>
    public UInt128 Header => Top is { } top
        ? MatchPattern.Pack(InPort, EthTypes.Mpls, 0, 0, top.Label, top.Tc)
        : MatchPattern.Pack(InPort, EthTypes.Ipv4, Ipv4Destination, Dscp, 0, 0);
}

internal sealed record MplsHeader(uint Label, byte Tc, MplsHeader? Below);
