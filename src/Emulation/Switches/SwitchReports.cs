using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>A switch's answers to multipart requests, and its word on its ports.</summary>
internal static class SwitchReports
{
    /// <summary>Far below the 64 KB of a message, so that even modest tables come in several parts.</summary>
    private const int ElementsPerPart = 512;

    private static ErrorCode BadPort { get; } = new(1, 11);

    /// <returns>Null if <paramref name="request"/> is not a multipart request.</returns>
    public static IEnumerable<Message>? Answer(Message request, Datapath datapath, DateTimeOffset now) => request switch
    {
        FlowStatsRequest filter => InParts(
            datapath.Select(filter).Select(rule => Stats(rule, now)), Elements, items => new FlowStatsReply(items)),
        GroupDescriptionRequest => InParts(
            datapath.Groups.Values,
            group => 1 + group.Buckets.Sum(bucket => 1 + bucket.Actions.Count),
            items => new GroupDescriptionReply(items)),
        MeterFeaturesRequest => [new MeterFeaturesReply([datapath.MeterFeatures])],
        MeterConfigRequest { MeterId: var id } => InParts(
            datapath.Meters.Values.Select(meter => meter.Entry).Where(meter => id == Reserved.AllMeters || id == meter.MeterId),
            _ => 2,
            items => new MeterConfigReply(items)),
        PortDescriptionRequest => InParts(Describe(datapath), _ => 4, items => new PortDescriptionReply(items)),
        PortStatsRequest { Port: var number } when number != Reserved.AnyPort && !datapath.Ports.ContainsKey(number) =>
            [new ErrorMessage(BadPort)],
        PortStatsRequest { Port: var number } => InParts(
            datapath.Ports.Values.Where(port => number == Reserved.AnyPort || number == port.Number).Select(port => Stats(port, now)),
            _ => 8,
            items => new PortStatsReply(items)),
        _ => null,
    };

    public static List<PortDescription> Describe(Datapath datapath) =>
    [
        .. datapath.Ports.Values.Select(port => new PortDescription(
            port.Number, $"port{port.Number}", port.IsUp ? PortState.Live : PortState.LinkDown)
        {
            HardwareAddress = 0x0200_0000_0000 | ((datapath.Description.DatapathId & 0xff_ffff) << 16) | (port.Number & 0xffff),
            SpeedKbps = uint.CreateSaturating(((port.Outgoing ?? port.Incoming)?.Wire.CapacityMbps ?? 0) * 1000),
        }),
    ];

    public static IEnumerable<PortStatus> Changes(List<PortDescription> before, List<PortDescription> after) =>
    [
        .. before.ExceptBy(after.Select(port => port.Number), port => port.Number).Select(port => new PortStatus(PortReason.Delete, port)),
        .. after.Except(before)
            .Select(port => new PortStatus(before.Exists(old => old.Number == port.Number) ? PortReason.Modify : PortReason.Add, port)),
    ];

    private static FlowStats Stats(FlowRule rule, DateTimeOffset now)
    {
        var bytes = rule.Counter.Bytes(now);
        return new(rule.Entry, now - rule.InstalledAt, bytes / ByteCounter.PacketBytes, bytes);
    }

    private static int Elements(FlowStats stats)
    {
        var elements = 8;
        foreach (var instruction in stats.Entry.Instructions.Span)
        {
            elements += (instruction as ApplyActions)?.Actions.Count ?? 0;
        }

        return elements;
    }

    private static PortStats Stats(Port port, DateTimeOffset now) => new(port.Number, now - port.CreatedAt)
    {
        ReceivedBytes = port.Received.Bytes(now),
        ReceivedPackets = port.Received.Bytes(now) / ByteCounter.PacketBytes,
        SentBytes = port.Transmitted.Bytes(now),
        SentPackets = port.Transmitted.Bytes(now) / ByteCounter.PacketBytes,
    };

    /// <param name="elements">An item's size, roughly, in elements of 16 bytes.</param>
    private static List<Message> InParts<T>(IEnumerable<T> items, Func<T, int> elements, Func<ValueList<T>, MultipartReply> reply)
    {
        var (parts, part, size) = (new List<Message>(), new List<T>(), 0);
        foreach (var item in items)
        {
            var more = elements(item);
            if (part.Count > 0 && size + more > ElementsPerPart)
            {
                parts.Add(reply([.. part]) with { More = true });
                (part, size) = ([], 0);
            }

            part.Add(item);
            size += more;
        }

        parts.Add(reply([.. part]));
        return parts;
    }
}
