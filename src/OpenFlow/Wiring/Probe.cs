using System.Globalization;
using System.Text;

namespace SwanOrleans.OpenFlow;

internal readonly record struct SwitchPort(ulong DatapathId, uint Port);

/// <summary>An LLDP frame (IEEE 802.1AB) that names the port which sent it.</summary>
internal static class Probe
{
    private const int ChassisId = 1;
    private const int PortId = 2;
    private const int TimeToLive = 3;
    private const byte LocallyAssigned = 7;
    private const ushort LifetimeSeconds = 120;
    private const int ShortestFrame = 60;

    /// <summary>The group address that no bridge passes on.</summary>
    private static ReadOnlySpan<byte> NearestBridge => [0x01, 0x80, 0xc2, 0, 0, 0x0e];

    private static ReadOnlySpan<byte> Source => [0x02, 0x53, 0x57, 0, 0, 0];

    private static ReadOnlySpan<byte> ChassisPrefix => "swan:"u8;

    public static ValueList<byte> From(SwitchPort sender)
    {
        var frame = new WireWriter().Bytes(NearestBridge).Bytes(Source).U16(EthTypes.Lldp)
            .Id(ChassisId, [.. ChassisPrefix, .. Encoding.ASCII.GetBytes($"{sender.DatapathId:x16}")])
            .Id(PortId, Encoding.ASCII.GetBytes($"{sender.Port}"))
            .Header(TimeToLive, sizeof(ushort)).U16(LifetimeSeconds)
            .Header(0, 0);
        return new(frame.Pad(Math.Max(0, ShortestFrame - frame.Length)).Written.Span);
    }

    /// <summary>Null for any other frame, such as the LLDP of a switch's own software. A frame is no part of OpenFlow's framing.</summary>
    public static SwitchPort? SenderOf(ReadOnlySpan<byte> frame)
    {
        try
        {
            var reader = new WireReader(frame);
            reader.Skip(NearestBridge.Length + Source.Length);
            return reader.U16() == EthTypes.Lldp
                && ReadId(ref reader, ChassisId) is var chassis && chassis.StartsWith(ChassisPrefix)
                && ulong.TryParse(chassis[ChassisPrefix.Length..], NumberStyles.AllowHexSpecifier, null, out var datapathId)
                && uint.TryParse(ReadId(ref reader, PortId), NumberStyles.None, null, out var port)
                    ? new(datapathId, port)
                    : null;
        }
        catch (MalformedMessageException)
        {
            return null;
        }
    }

    /// <summary>Seven bits of type, and nine of length.</summary>
    private static WireWriter Header(this WireWriter writer, int type, int length) => writer.U16((ushort)((type << 9) | length));

    private static WireWriter Id(this WireWriter writer, int type, ReadOnlySpan<byte> text) =>
        writer.Header(type, 1 + text.Length).U8(LocallyAssigned).Bytes(text);

    private static ReadOnlySpan<byte> ReadId(scoped ref WireReader reader, int type) =>
        reader.U16() is var header && reader.Take(header & 0x1ff) is [LocallyAssigned, .. var text] && header >> 9 == type ? text : [];
}
