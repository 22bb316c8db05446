namespace SwanOrleans.OpenFlow;

internal static class MessageEncoder
{
    public static void Write(WireWriter writer, Message message)
    {
        var start = writer.Length;
        var body = message switch
        {
            Hello { VersionBitmap: { } bitmap } => Begin(MessageType.Hello).U16(MessageCodec.VersionBitmapElement).U16(8).U32(bitmap),
            Hello => Begin(MessageType.Hello),
            ErrorMessage error => Begin(MessageType.Error).U16(error.Code.Type).U16(error.Code.Code).Bytes(error.Data.Span),
            EchoRequest echo => Begin(MessageType.EchoRequest).Bytes(echo.Data.Span),
            EchoReply echo => Begin(MessageType.EchoReply).Bytes(echo.Data.Span),
            FeaturesRequest => Begin(MessageType.FeaturesRequest),
            FeaturesReply features => Begin(MessageType.FeaturesReply)
                .U64(features.DatapathId).U32(features.Buffers).U8(features.Tables).U8(features.AuxiliaryId).Pad(2)
                .U32(features.Capabilities).Pad(4),
            SetConfig config => Begin(MessageType.SetConfig).U16(config.Flags).U16(config.MissBytes),
            BarrierRequest => Begin(MessageType.BarrierRequest),
            BarrierReply => Begin(MessageType.BarrierReply),
            RoleRequest role => Begin(MessageType.RoleRequest).U32((uint)role.Role).Pad(4).U64(role.GenerationId),
            RoleReply role => Begin(MessageType.RoleReply).U32((uint)role.Role).Pad(4).U64(role.GenerationId),
            FlowMod mod => Begin(MessageType.FlowMod).FlowMod(mod),
            GroupMod mod => Begin(MessageType.GroupMod).GroupMod(mod),
            MeterMod mod => Begin(MessageType.MeterMod).MeterMod(mod),
            PortStatus status => Begin(MessageType.PortStatus).PortStatus(status),
            PacketIn packet => Begin(MessageType.PacketIn).PacketIn(packet),
            PacketOut packet => Begin(MessageType.PacketOut).PacketOut(packet),
            FlowStatsRequest request => Request(MultipartType.FlowStats).FlowStatsRequest(request),
            GroupDescriptionRequest => Request(MultipartType.GroupDescription),
            GroupStatsRequest request => Request(MultipartType.GroupStats).U32(request.GroupId).Pad(4),
            MeterConfigRequest request => Request(MultipartType.MeterConfig).U32(request.MeterId).Pad(4),
            MeterFeaturesRequest => Request(MultipartType.MeterFeatures),
            PortDescriptionRequest => Request(MultipartType.PortDescription),
            PortStatsRequest request => Request(MultipartType.PortStats).U32(request.Port).Pad(4),
            FlowStatsReply reply => Reply(MultipartType.FlowStats, reply, TableCodec.WriteFlowStats),
            GroupDescriptionReply reply => Reply(MultipartType.GroupDescription, reply, TableCodec.WriteGroupDescription),
            GroupStatsReply reply => Reply(MultipartType.GroupStats, reply, TableCodec.WriteGroupStats),
            MeterConfigReply reply => Reply(MultipartType.MeterConfig, reply, MeterCodec.WriteConfig),
            MeterFeaturesReply reply => Reply(MultipartType.MeterFeatures, reply, MeterCodec.WriteFeatures),
            PortDescriptionReply reply => Reply(MultipartType.PortDescription, reply, PortCodec.WriteDescription),
            PortStatsReply reply => Reply(MultipartType.PortStats, reply, PortCodec.WriteStats),
            OpaqueMessage opaque => Begin((MessageType)opaque.Type).Bytes(opaque.Body.Span),
            _ => throw new ArgumentException($"{message} has no wire format.", nameof(message)),
        };
        body.Close(start, 2);

        WireWriter Begin(MessageType type) =>
            writer.U8(message is Hello hello ? hello.Version : Message.WireVersion).U8((byte)type).Pad(2).U32(message.Xid);

        WireWriter Request(MultipartType type) => Begin(MessageType.MultipartRequest).U16((ushort)type).Pad(6);

        WireWriter Reply<T>(MultipartType type, MultipartReply<T> reply, Action<WireWriter, T> write) =>
            Begin(MessageType.MultipartReply).U16((ushort)type).U16(reply.More ? MessageCodec.MoreFlag : default).Pad(4)
                .Each(reply.Items, write);
    }
}
