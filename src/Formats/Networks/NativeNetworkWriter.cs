using System.Buffers;
using System.Text;
using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

internal static class NativeNetworkWriter
{
    public static string ToJson(Network network)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, JsonTree.WriterOptions with { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", 1);
            json.WriteArray("sites", network.Sites, WriteSite);
            json.WriteArray("links", PairDirections(network.Wires), WriteLink);
            if (!network.RiskGroups.IsEmpty)
            {
                json.WriteArray(RiskGroups.Key, network.RiskGroups, WriteRiskGroup);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    // Only neighbours are paired, so that the wires are read back in their order.
    private static IEnumerable<(Wire Wire, bool OneWay)> PairDirections(ImmutableArray<Wire> wires)
    {
        for (var i = 0; i < wires.Length; i++)
        {
            var wire = wires[i];
            var paired = i + 1 < wires.Length
                && wires[i + 1] is var next
                && next == wire with { Name = next.Name, From = wire.To, FromPort = wire.ToPort, To = wire.From, ToPort = wire.FromPort };
            yield return (wire, !paired);
            i += paired ? 1 : 0;
        }
    }

    private static void WriteSite(Utf8JsonWriter json, Site site)
    {
        json.WriteString("name", site.Name);
        if (site.Location is { } location)
        {
            json.WriteNumber("latitude", location.Latitude);
            json.WriteNumber("longitude", location.Longitude);
        }

        json.WriteStrings("prefixes", site.Prefixes.Select(prefix => prefix.ToString()));
        json.WriteArray("switches", site.Switches, WriteSwitch);
    }

    private static void WriteSwitch(Utf8JsonWriter json, NetworkSwitch device)
    {
        json.WriteString("name", device.Name);

        // Many JSON tools hold numbers as doubles, and would round a larger id.
        if (device.DatapathId < 1UL << 53)
        {
            json.WriteNumber("datapathId", device.DatapathId);
        }
        else
        {
            json.WriteString("datapathId", $"0x{device.DatapathId:x}");
        }

        json.WriteNumber("hostPort", device.HostPort);
        if (device.Rules is { } rules)
        {
            json.WriteNumber("rules", rules);
        }

        if (device.Ranges is { } ranges)
        {
            json.WriteString("split", "ranges");
            json.WriteNumber("ranges", ranges);
        }

        if (device.Address is { } address)
        {
            json.WriteString("address", address);
        }
    }

    private static void WriteRiskGroup(Utf8JsonWriter json, RiskGroup group)
    {
        json.WriteString("name", group.Name);
        json.WriteStrings("members", group.Members);
    }

    private static void WriteLink(Utf8JsonWriter json, (Wire Wire, bool OneWay) link)
    {
        json.WriteString("from", link.Wire.From);
        json.WriteString("to", link.Wire.To);
        json.WriteNumber("capacity", link.Wire.CapacityMbps);
        json.WriteNumber("latency", link.Wire.LatencyMs);
        json.WriteNumber("fromPort", link.Wire.FromPort);
        json.WriteNumber("toPort", link.Wire.ToPort);
        json.WriteBoolean("oneWay", link.OneWay);
    }
}
