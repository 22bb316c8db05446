using System.Numerics;
using System.Runtime.Intrinsics;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>A match as a TCAM holds it: all its fields in one word, and a mask of the bits that count.</summary>
internal readonly record struct MatchPattern(Word Value, Word Mask)
{
    public static MatchPattern Of(Match match)
    {
        var (source, sourceMask) = match.Ipv4Source.GetValueOrDefault();
        var (destination, destinationMask) = match.Ipv4Destination.GetValueOrDefault();
        var mask = Switching(Bits(match.InPort), Bits(match.Metadata), Bits(match.EthType))
            | Ipv4(sourceMask, destinationMask, Bits(match.IpDscp))
            | Mpls(Bits(match.MplsLabel), Bits(match.MplsTc));
        var value = Switching(match.InPort ?? 0, match.Metadata ?? 0, match.EthType ?? 0)
            | Ipv4(source, destination, match.IpDscp ?? 0)
            | Mpls(match.MplsLabel ?? 0, match.MplsTc ?? 0);
        return new MatchPattern(value & mask, mask);

        static T Bits<T>(T? field)
            where T : struct, IBinaryInteger<T> => field is null ? T.Zero : T.AllBitsSet;
    }

    public static Word Switching(uint inPort, ulong metadata, ushort ethType) =>
        Vector256.Create(metadata, ((ulong)inPort << 32) | ethType, 0, 0);

    public static Word Ipv4(uint source, uint destination, byte dscp) =>
        Vector256.Create(0, (ulong)dscp << 16, ((ulong)source << 32) | destination, 0);

    public static Word Mpls(uint label, byte tc) => Vector256.Create(0, 0, 0, ((ulong)label << 8) | tc);

    public bool Overlaps(MatchPattern other) => ((Value ^ other.Value) & Mask & other.Mask) == Word.Zero;
}
