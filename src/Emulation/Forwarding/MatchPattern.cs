using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>A match as a TCAM holds it: all its fields in one word, and a mask of the bits that count.</summary>
internal readonly record struct MatchPattern(UInt128 Value, UInt128 Mask)
{
    public static MatchPattern Of(Match match)
    {
        var (address, addressMask) = match.Ipv4Destination.GetValueOrDefault();
        var mask = Pack(
            match.InPort is null ? 0 : uint.MaxValue,
            match.EthType is null ? 0u : ushort.MaxValue,
            addressMask,
            match.IpDscp is null ? 0u : byte.MaxValue,
            match.MplsLabel is null ? 0 : uint.MaxValue,
            match.MplsTc is null ? 0u : byte.MaxValue);
        var value = Pack(match.InPort ?? 0, match.EthType ?? 0, address, match.IpDscp ?? 0, match.MplsLabel ?? 0, match.MplsTc ?? 0);
        return new MatchPattern(value & mask, mask);
    }

    public static UInt128 Pack(uint inPort, uint ethType, uint ipv4Destination, uint dscp, uint label, uint tc) =>
        new(((ulong)inPort << 32) | ipv4Destination, ((ulong)label << 32) | (ethType << 16) | (dscp << 8) | tc);

    public bool Overlaps(MatchPattern other) => ((Value ^ other.Value) & Mask & other.Mask) == 0;
}
