namespace SwanOrleans.OpenFlow.Tests;

internal static class ReplyParts
{
    private const int HeaderBytes = MessageCodec.HeaderBytes + 8;

    /// <summary>Cuts a reply into parts that each fit a message, all but the last marked <see cref="MultipartReply.More"/>.</summary>
    public static IEnumerable<MultipartReply> Split(MultipartReply reply) => reply switch
    {
        FlowStatsReply flows => Split(flows, TableCodec.WriteFlowStats),
        GroupDescriptionReply groups => Split(groups, TableCodec.WriteGroupDescription),
        GroupStatsReply groups => Split(groups, TableCodec.WriteGroupStats),
        MeterConfigReply meters => Split(meters, MeterCodec.WriteConfig),
        MeterFeaturesReply features => Split(features, MeterCodec.WriteFeatures),
        PortDescriptionReply ports => Split(ports, PortCodec.WriteDescription),
        PortStatsReply ports => Split(ports, PortCodec.WriteStats),
        _ => throw new ArgumentException($"{reply} has no wire format.", nameof(reply)),
    };

    private static IEnumerable<MultipartReply> Split<T>(MultipartReply<T> reply, Action<WireWriter, T> write)
    {
        var writer = new WireWriter();
        var (firstItem, firstByte) = (0, 0);
        for (var i = 0; i < reply.Items.Count; i++)
        {
            var before = writer.Length;
            write(writer, reply.Items[i]);
            if (HeaderBytes + writer.Length - firstByte > ushort.MaxValue)
            {
                yield return reply with { Items = new(reply.Items.Span[firstItem..i]), More = true };
                (firstItem, firstByte) = (i, before);
            }
        }

        yield return reply with { Items = new(reply.Items.Span[firstItem..]), More = false };
    }
}
