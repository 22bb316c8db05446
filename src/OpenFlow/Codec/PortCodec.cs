using System.Text;

namespace SwanOrleans.OpenFlow;

/// <summary><c>ofp_port</c>, <c>ofp_port_status</c> and <c>ofp_port_stats</c>.</summary>
internal static class PortCodec
{
    private const int NameBytes = 16;
    private const int FeatureBytes = 4 * sizeof(uint);
    private const int ErrorCounters = 6;

    public static WireWriter PortStatus(this WireWriter writer, PortStatus status)
    {
        WriteDescription(writer.U8((byte)status.Reason).Pad(7), status.Port);
        return writer;
    }

    public static PortStatus ReadStatus(ref WireReader body)
    {
        var reason = (PortReason)body.U8();
        body.Skip(7);
        return new(reason, ReadDescription(ref body));
    }

    public static void WriteDescription(WireWriter writer, PortDescription port)
    {
        var name = Encoding.Latin1.GetBytes(port.Name, 0, Math.Min(port.Name.Length, NameBytes - 1));
        writer.U32(port.Number).Pad(4).U64(port.HardwareAddress << 16).Bytes(name).Pad(NameBytes - name.Length)
            .U32((uint)port.Config).U32((uint)port.State).Pad(FeatureBytes).U32(port.SpeedKbps).U32(port.SpeedKbps);
    }

    public static PortDescription ReadDescription(ref WireReader reader)
    {
        var number = reader.U32();
        reader.Skip(4);
        var address = reader.U64() >> 16;
        var name = Encoding.Latin1.GetString(reader.Take(NameBytes)[..^1]).Split('\0')[0];
        var (config, state) = ((PortConfig)reader.U32(), (PortState)reader.U32());
        reader.Skip(FeatureBytes);
        var speedKbps = reader.U32();
        reader.Skip(4);
        return new(number, name, state, config) { HardwareAddress = address, SpeedKbps = speedKbps };
    }

    public static void WriteStats(WireWriter writer, PortStats stats)
    {
        writer.U32(stats.Port).Pad(4).U64(stats.ReceivedPackets).U64(stats.SentPackets)
            .U64(stats.ReceivedBytes).U64(stats.SentBytes).U64(stats.ReceiveDrops).U64(stats.SendDrops);
        for (var i = 0; i < ErrorCounters; i++)
        {
            writer.U64(ulong.MaxValue);
        }

        writer.Duration(stats.Age);
    }

    public static PortStats ReadStats(ref WireReader reader)
    {
        var port = reader.U32();
        reader.Skip(4);
        var stats = new PortStats(port, TimeSpan.Zero)
        {
            ReceivedPackets = reader.U64(),
            SentPackets = reader.U64(),
            ReceivedBytes = reader.U64(),
            SentBytes = reader.U64(),
            ReceiveDrops = reader.U64(),
            SendDrops = reader.U64(),
        };
        reader.Skip(ErrorCounters * sizeof(ulong));
        return stats with { Age = reader.Duration() };
    }
}
