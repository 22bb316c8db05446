using System.Globalization;
using System.Text;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Draws switches and the cables between them. A site of several switches is a box round them.</summary>
internal static class NetworkDot
{
    public static string Of(Network network)
    {
        var dot = new StringBuilder("digraph network {\n");
        foreach (var (number, site) in network.Sites.Index())
        {
            var switches = string.Join(' ', site.Switches.Select(device => $"{Quote(device.Name)};"));
            var isItsSwitch = site.Switches is [var only] && only.Name == site.Name;
            dot.Append(isItsSwitch ? $"  {switches}\n" : $"  subgraph cluster_{number} {{ label={Quote(site.Name)}; {switches} }}\n");
        }

        var undrawn = network.Wires.Select(wire => wire with { Name = "" }).ToHashSet();
        foreach (var wire in network.Wires.Select(wire => wire with { Name = "" }).Where(undrawn.Remove))
        {
            var back = wire with { From = wire.To, FromPort = wire.ToPort, To = wire.From, ToPort = wire.FromPort };
            var label = Quote(FormattableString.Invariant($"{Units.FormatRate(wire.CapacityMbps)}, {wire.LatencyMs:0.##} ms"));
            var arrows = undrawn.Remove(back) ? ", dir=none" : "";
            dot.Append(CultureInfo.InvariantCulture, $"  {Quote(wire.From)} -> {Quote(wire.To)} [label={label}{arrows}];\n");
        }

        return dot.Append("}\n").ToString();
    }

    // Graphviz expands backslash escapes and HTML entities in a label, and a node's name is its label.
    private static string Quote(string text) =>
        $"\"{new StringBuilder(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;")}\"";
}
