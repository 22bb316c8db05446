namespace SwanOrleans.OpenFlow;

/// <summary><c>ofp_match</c> and its OXM fields.</summary>
internal static class MatchCodec
{
    // A field's header: the basic class 0x8000, seven bits of field number, one for a mask, and a byte of length.
    public const uint MplsLabel = Basic | (34 << 9) | 4;
    public const uint MplsTc = Basic | (35 << 9) | 1;
    public const uint IpDscp = Basic | (8 << 9) | 1;
    private const uint InPort = Basic | (0 << 9) | 4;
    private const uint Metadata = Basic | (2 << 9) | 8;
    private const uint EthType = Basic | (5 << 9) | 2;
    private const uint Ipv4Source = Basic | (11 << 9) | 4;
    private const uint MaskedIpv4Source = Basic | (11 << 9) | (1 << 8) | 8;
    private const uint Ipv4Destination = Basic | (12 << 9) | 4;
    private const uint MaskedIpv4Destination = Basic | (12 << 9) | (1 << 8) | 8;
    private const uint Basic = 0x8000_0000;
    private const ushort Oxm = 1;

    public static WireWriter Match(this WireWriter writer, Match match)
    {
        var start = writer.Length;
        writer.U16(Oxm).Pad(2);

        // A field must come after its prerequisite.
        if (match.InPort is { } port)
        {
            writer.U32(InPort).U32(port);
        }

        if (match.Metadata is { } metadata)
        {
            writer.U32(Metadata).U64(metadata);
        }

        if (match.EthType is { } ethType)
        {
            writer.U32(EthType).U16(ethType);
        }

        if (match.IpDscp is { } dscp)
        {
            writer.U32(IpDscp).U8(dscp);
        }

        writer.Address(match.Ipv4Source, Ipv4Source, MaskedIpv4Source);
        writer.Address(match.Ipv4Destination, Ipv4Destination, MaskedIpv4Destination);
        if (match.MplsLabel is { } label)
        {
            writer.U32(MplsLabel).U32(label);
        }

        if (match.MplsTc is { } tc)
        {
            writer.U32(MplsTc).U8(tc);
        }

        return writer.Each(match.OtherFields, WriteOpaque).Close(start, 2).Align(start);
    }

    public static Match Read(ref WireReader reader)
    {
        if (reader.U16() is var type and not Oxm)
        {
            throw new MalformedMessageException($"A match has type {type}, and OpenFlow 1.3 has only OXM matches.");
        }

        var fields = reader.Sized(2);
        reader.SkipPadding(4 + fields.Remaining);
        var match = new Match();
        var others = new List<OpaqueField>();
        while (fields.Remaining > 0)
        {
            switch (fields.U32())
            {
                case InPort:
                    match = match with { InPort = fields.U32() };
                    break;
                case Metadata:
                    match = match with { Metadata = fields.U64() };
                    break;
                case EthType:
                    match = match with { EthType = fields.U16() };
                    break;
                case IpDscp:
                    match = match with { IpDscp = fields.U8() };
                    break;
                case Ipv4Source:
                    match = match with { Ipv4Source = new(fields.U32(), uint.MaxValue) };
                    break;
                case MaskedIpv4Source:
                    match = match with { Ipv4Source = new(fields.U32(), fields.U32()) };
                    break;
                case Ipv4Destination:
                    match = match with { Ipv4Destination = new(fields.U32(), uint.MaxValue) };
                    break;
                case MaskedIpv4Destination:
                    match = match with { Ipv4Destination = new(fields.U32(), fields.U32()) };
                    break;
                case MplsLabel:
                    match = match with { MplsLabel = fields.U32() };
                    break;
                case MplsTc:
                    match = match with { MplsTc = fields.U8() };
                    break;
                case var header:
                    others.Add(new(header >> 8, new(fields.Take((byte)header))));
                    break;
            }
        }

        return match with { OtherFields = [.. others] };
    }

    private static WireWriter Address(this WireWriter writer, MaskedAddress? field, uint exact, uint masked) => field switch
    {
        null => writer,
        { Mask: uint.MaxValue } host => writer.U32(exact).U32(host.Address),
        { } range => writer.U32(masked).U32(range.Address).U32(range.Mask),
    };

    private static void WriteOpaque(WireWriter writer, OpaqueField field) =>
        writer.U32((field.Id << 8) | checked((byte)field.Payload.Count)).Bytes(field.Payload.Span);
}
