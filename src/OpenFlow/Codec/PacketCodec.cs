namespace SwanOrleans.OpenFlow;

/// <summary><c>ofp_packet_in</c> and <c>ofp_packet_out</c>. Frames travel whole, so no buffer of the switch is ever named.</summary>
internal static class PacketCodec
{
    public static WireWriter PacketIn(this WireWriter writer, PacketIn packet) => writer
        .U32(Reserved.NoBuffer).U16((ushort)packet.Frame.Count).U8(packet.Reason).U8(packet.TableId).U64(packet.Cookie)
        .Match(packet.Context).Pad(2).Bytes(packet.Frame.Span);

    public static PacketIn ReadIn(ref WireReader body)
    {
        body.Skip(6);
        var (reason, table, cookie, context) = (body.U8(), body.U8(), body.U64(), MatchCodec.Read(ref body));
        body.Skip(2);
        return new(context, body.Rest(), reason, table, cookie);
    }

    public static WireWriter PacketOut(this WireWriter writer, PacketOut packet)
    {
        var actions = new WireWriter().Each(packet.Actions, ActionCodec.WriteAction);
        return writer.U32(Reserved.NoBuffer).U32(Reserved.Controller).U16((ushort)actions.Length).Pad(6)
            .Bytes(actions.Written.Span).Bytes(packet.Frame.Span);
    }

    public static PacketOut ReadOut(ref WireReader body)
    {
        body.Skip(8);
        var actionBytes = body.U16();
        body.Skip(6);
        return new(new WireReader(body.Take(actionBytes)).ToEnd(ActionCodec.ReadAction), body.Rest());
    }
}
