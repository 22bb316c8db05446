using System.Buffers.Binary;
using System.Net;

namespace SwanOrleans.OpenFlow;

/// <summary>The packets that a rule applies to. A field that is null matches anything.</summary>
public sealed record Match
{
    public static Match Any { get; } = new();

    public uint? InPort { get; init; }

    public ulong? Metadata { get; init; }

    public ushort? EthType { get; init; }

    public byte? IpDscp { get; init; }

    public MaskedAddress? Ipv4Source { get; init; }

    public MaskedAddress? Ipv4Destination { get; init; }

    public uint? MplsLabel { get; init; }

    public byte? MplsTc { get; init; }

    /// <summary>The fields that only other people's rules use.</summary>
    public ValueList<OpaqueField> OtherFields { get; init; }
}

/// <param name="Id">The upper 24 bits of the OXM header: the class, the field and whether it has a mask.</param>
public readonly record struct OpaqueField(uint Id, ValueList<byte> Payload);

/// <summary>An IPv4 address, of which the bits in <paramref name="Mask"/> count.</summary>
public readonly record struct MaskedAddress(uint Address, uint Mask)
{
    public static MaskedAddress Of(IPNetwork prefix) => new(
        BinaryPrimitives.ReadUInt32BigEndian(prefix.BaseAddress.GetAddressBytes()),
        (uint)(ulong.MaxValue << (32 - prefix.PrefixLength)));

    /// <summary>A switch lists a field whose mask is empty as no field at all.</summary>
    internal static MaskedAddress? FieldOf(IPNetwork prefix) => prefix.PrefixLength > 0 ? Of(prefix) : null;

    /// <summary>The longest prefix that has all these addresses.</summary>
    internal IPNetwork ToPrefix()
    {
        var (length, bytes) = ((int)uint.LeadingZeroCount(~Mask), new byte[sizeof(uint)]);
        BinaryPrimitives.WriteUInt32BigEndian(bytes, Address & (uint)(ulong.MaxValue << (32 - length)));
        return new(new IPAddress(bytes), length);
    }
}

public static class EthTypes
{
    public const ushort Ipv4 = 0x0800;

    public const ushort Mpls = 0x8847;

    public const ushort Lldp = 0x88cc;
}
