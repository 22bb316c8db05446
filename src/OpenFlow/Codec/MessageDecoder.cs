namespace SwanOrleans.OpenFlow;

/// <summary>Decodes the messages of one peer, one at a time.</summary>
internal sealed class MessageDecoder
{
    private readonly DecodedEntries<FlowEntry> _rules = new();
    private readonly DecodedEntries<GroupEntry> _groups = new();

    public Message Read(ReadOnlySpan<byte> bytes)
    {
        var body = new WireReader(bytes);
        var (version, type, length, xid) = (body.U8(), (MessageType)body.U8(), body.U16(), body.U32());
        if (length != bytes.Length)
        {
            throw new MalformedMessageException($"A message of {bytes.Length} bytes says that it has {length}.");
        }

        // A hello, and the error that refuses one, come before a version is agreed.
        if (version != Message.WireVersion && type is not (MessageType.Hello or MessageType.Error))
        {
            throw new MalformedMessageException($"A message has wire version {version}, and OpenFlow 1.3 is {Message.WireVersion}.");
        }

        var whole = body;
        Message? known = type switch
        {
            MessageType.Hello => new Hello(version, ReadVersionBitmap(ref body)),
            MessageType.Error => new ErrorMessage(new(body.U16(), body.U16()), body.Rest()),
            MessageType.EchoRequest => new EchoRequest(body.Rest()),
            MessageType.EchoReply => new EchoReply(body.Rest()),
            MessageType.FeaturesRequest => new FeaturesRequest(),
            MessageType.FeaturesReply => ReadFeatures(ref body),
            MessageType.SetConfig => new SetConfig(body.U16(), body.U16()),
            MessageType.BarrierRequest => new BarrierRequest(),
            MessageType.BarrierReply => new BarrierReply(),
            MessageType.RoleRequest => new RoleRequest(ReadRole(ref body), body.U64()),
            MessageType.RoleReply => new RoleReply(ReadRole(ref body), body.U64()),
            MessageType.FlowMod => TableCodec.ReadFlowMod(ref body),
            MessageType.GroupMod => TableCodec.ReadGroupMod(ref body),
            MessageType.MeterMod => MeterCodec.ReadMod(ref body),
            MessageType.PortStatus => PortCodec.ReadStatus(ref body),
            MessageType.PacketIn => PacketCodec.ReadIn(ref body),
            MessageType.PacketOut => PacketCodec.ReadOut(ref body),
            MessageType.MultipartRequest => ReadMultipartRequest(ref body),
            MessageType.MultipartReply => ReadMultipartReply(ref body),
            _ => null,
        };
        return (known ?? new OpaqueMessage((byte)type, whole.Rest())) with { Xid = xid };
    }

    private static uint? ReadVersionBitmap(ref WireReader body)
    {
        while (body.Remaining > 0)
        {
            var type = body.U16();
            var element = body.Sized(2);
            if (type == MessageCodec.VersionBitmapElement)
            {
                return element.U32();
            }

            body.SkipPadding(4 + element.Remaining);
        }

        return null;
    }

    private static FeaturesReply ReadFeatures(ref WireReader body)
    {
        var (datapathId, buffers, tables, auxiliaryId) = (body.U64(), body.U32(), body.U8(), body.U8());
        body.Skip(2);
        return new(datapathId, tables, body.U32(), buffers, auxiliaryId);
    }

    private static ControllerRole ReadRole(ref WireReader body)
    {
        var role = (ControllerRole)body.U32();
        body.Skip(4);
        return role;
    }

    private static Message? ReadMultipartRequest(ref WireReader body)
    {
        var type = (MultipartType)body.U16();
        body.Skip(6);
        return type switch
        {
            MultipartType.FlowStats => TableCodec.ReadFlowStatsRequest(ref body),
            MultipartType.GroupDescription => new GroupDescriptionRequest(),
            MultipartType.GroupStats => new GroupStatsRequest(body.U32()),
            MultipartType.MeterConfig => new MeterConfigRequest(body.U32()),
            MultipartType.MeterFeatures => new MeterFeaturesRequest(),
            MultipartType.PortDescription => new PortDescriptionRequest(),
            MultipartType.PortStats => new PortStatsRequest(body.U32()),
            _ => null,
        };
    }

    private static ValueList<T> ReadListing<T, TEntry>(ref WireReader body, bool more, DecodedEntries<TEntry> known, ItemReader<T> read)
        where TEntry : class
    {
        var items = body.ToEnd(read);
        if (!more)
        {
            known.EndListing();
        }

        return items;
    }

    private FlowStats ReadRule(ref WireReader reader) => TableCodec.ReadFlowStats(ref reader, _rules);

    private GroupEntry ReadGroup(ref WireReader reader) => TableCodec.ReadGroupDescription(ref reader, _groups);

    private MultipartReply? ReadMultipartReply(ref WireReader body)
    {
        var (type, more) = ((MultipartType)body.U16(), (body.U16() & MessageCodec.MoreFlag) != 0);
        body.Skip(4);
        return type switch
        {
            MultipartType.FlowStats => new FlowStatsReply(ReadListing(ref body, more, _rules, ReadRule)) { More = more },
            MultipartType.GroupDescription => new GroupDescriptionReply(ReadListing(ref body, more, _groups, ReadGroup)) { More = more },
            MultipartType.GroupStats => new GroupStatsReply(body.ToEnd(TableCodec.ReadGroupStats)) { More = more },
            MultipartType.MeterConfig => new MeterConfigReply(body.ToEnd(MeterCodec.ReadConfig)) { More = more },
            MultipartType.MeterFeatures => new MeterFeaturesReply(body.ToEnd(MeterCodec.ReadFeatures)) { More = more },
            MultipartType.PortDescription => new PortDescriptionReply(body.ToEnd(PortCodec.ReadDescription)) { More = more },
            MultipartType.PortStats => new PortStatsReply(body.ToEnd(PortCodec.ReadStats)) { More = more },
            _ => null,
        };
    }
}
