namespace SwanOrleans.OpenFlow;

/// <summary>Actions, and the instructions and buckets that hold them.</summary>
internal static class ActionCodec
{
    private const ushort Output = 0;
    private const ushort PushMpls = 19;
    private const ushort PopMpls = 20;
    private const ushort SetQueue = 21;
    private const ushort Group = 22;
    private const ushort SetField = 25;

    /// <summary>As the most bytes to send to the controller: all, and keep none in a buffer.</summary>
    private const ushort WholePacket = 0xffff;

    private const ushort GotoTableInstruction = 1;
    private const ushort WriteMetadataInstruction = 2;
    private const ushort ApplyActionsInstruction = 4;
    private const ushort MeterInstruction = 6;

    public static void WriteInstruction(WireWriter writer, Instruction instruction)
    {
        var start = writer.Length;
        var body = instruction switch
        {
            GotoTable next => writer.Begin(GotoTableInstruction).U8(next.TableId),
            ApplyActions apply => writer.Begin(ApplyActionsInstruction).Pad(4).Each(apply.Actions, WriteAction),
            WriteMetadata write => writer.Begin(WriteMetadataInstruction).Pad(4).U64(write.Value).U64(write.Mask),
            ApplyMeter meter => writer.Begin(MeterInstruction).U32(meter.MeterId),
            OpaqueInstruction opaque => writer.Begin(opaque.Type).Bytes(opaque.Body.Span),
            _ => throw new ArgumentException($"{instruction} has no wire format.", nameof(instruction)),
        };
        body.Align(start).Close(start, 2);
    }

    public static Instruction ReadInstruction(ref WireReader reader)
    {
        var type = reader.U16();
        var body = AlignedBody(ref reader);
        switch (type)
        {
            case GotoTableInstruction:
                return new GotoTable(body.U8());
            case ApplyActionsInstruction:
                body.Skip(4);
                return new ApplyActions(body.ToEnd(ReadAction));
            case WriteMetadataInstruction:
                body.Skip(4);
                return new WriteMetadata(body.U64(), body.U64());
            case MeterInstruction:
                return new ApplyMeter(body.U32());
            default:
                return new OpaqueInstruction(type, body.Rest());
        }
    }

    public static void WriteBucket(WireWriter writer, GroupBucket bucket)
    {
        var start = writer.Length;
        writer.Pad(2).U16(bucket.Weight).U32(bucket.WatchPort).U32(bucket.WatchGroup).Pad(4);
        writer.Each(bucket.Actions, WriteAction).Close(start, 0);
    }

    public static GroupBucket ReadBucket(ref WireReader reader)
    {
        var body = reader.Sized(0);
        var (weight, watchPort, watchGroup) = (body.U16(), body.U32(), body.U32());
        body.Skip(4);
        return new(weight, watchPort, body.ToEnd(ReadAction), watchGroup);
    }

    public static void WriteAction(WireWriter writer, FlowAction action)
    {
        var start = writer.Length;
        var body = action switch
        {
            OutputAction { Port: Reserved.Controller } => writer.Begin(Output).U32(Reserved.Controller).U16(WholePacket),
            OutputAction output => writer.Begin(Output).U32(output.Port).Pad(8),
            GroupAction group => writer.Begin(Group).U32(group.GroupId),
            SetQueueAction queue => writer.Begin(SetQueue).U32(queue.QueueId),
            PushMplsAction push => writer.Begin(PushMpls).U16(push.EthType),
            PopMplsAction pop => writer.Begin(PopMpls).U16(pop.EthType),
            SetMplsLabelAction set => writer.Begin(SetField).U32(MatchCodec.MplsLabel).U32(set.Label),
            SetMplsTcAction set => writer.Begin(SetField).U32(MatchCodec.MplsTc).U8(set.Tc),
            SetDscpAction set => writer.Begin(SetField).U32(MatchCodec.IpDscp).U8(set.Dscp),
            OpaqueAction opaque => writer.Begin(opaque.Type).Bytes(opaque.Body.Span),
            _ => throw new ArgumentException($"{action} has no wire format.", nameof(action)),
        };
        body.Align(start).Close(start, 2);
    }

    public static FlowAction ReadAction(ref WireReader reader)
    {
        var type = reader.U16();
        var body = AlignedBody(ref reader);
        var whole = body;
        return type switch
        {
            Output => new OutputAction(body.U32()),
            Group => new GroupAction(body.U32()),
            SetQueue => new SetQueueAction(body.U32()),
            PushMpls => new PushMplsAction(body.U16()),
            PopMpls => new PopMplsAction(body.U16()),
            SetField => body.U32() switch
            {
                MatchCodec.MplsLabel => new SetMplsLabelAction(body.U32()),
                MatchCodec.MplsTc => new SetMplsTcAction(body.U8()),
                MatchCodec.IpDscp => new SetDscpAction(body.U8()),
                _ => new OpaqueAction(type, whole.Rest()),
            },
            _ => new OpaqueAction(type, whole.Rest()),
        };
    }

    private static WireWriter Begin(this WireWriter writer, ushort type) => writer.U16(type).Pad(2);

    private static WireReader AlignedBody(ref WireReader reader)
    {
        var length = reader.U16();
        return length % 8 == 0
            ? new(reader.Take(length - 4))
            : throw new MalformedMessageException($"An action or instruction has length {length}, which is not a multiple of 8.");
    }
}
