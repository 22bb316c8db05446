using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>What plans and updates have in common: lists of named things, and tunnels.</summary>
internal static class TunnelJson
{
    /// <param name="everyShare">True to write a burst share even where it is 0.</param>
    public static void Write(Utf8JsonWriter json, ImmutableArray<Tunnel> tunnels, bool everyShare = false) =>
        json.WriteArray("tunnels", tunnels, (writer, tunnel) =>
        {
            writer.WriteStrings("links", tunnel.Route.Links);
            writer.WriteNumber("rateMbps", tunnel.RateMbps);
            if (everyShare || tunnel.BurstShare != 0)
            {
                writer.WriteNumber("burstShare", tunnel.BurstShare);
            }
        });

    /// <param name="links">The links that a tunnel may use, or null where the file does not say.</param>
    public static ImmutableArray<Tunnel> Read(Fields flow, HashSet<string>? links, FaultList faults)
    {
        return [.. flow.Maps("tunnels", "a tunnel").Select(tunnel => new Tunnel(
            new Route([.. tunnel.Require("links", "rateMbps").Items("links").Select(ReadLink)]),
            tunnel.Get("rateMbps", ValueKinds.Amount) ?? 0)
        {
            BurstShare = tunnel.Get("burstShare", ValueKinds.Amount) ?? 0,
        })];

        string ReadLink(Node node)
        {
            var name = Fields.TextOf(node, "a tunnel's link", faults);
            if (name is not null && links?.Contains(name) == false)
            {
                faults.AddUnknown(node.Line, "link", name, links, "add it under links");
            }

            return name ?? "";
        }
    }

    public static string ReadUniqueName(Fields item, string kind, HashSet<string> names, FaultList faults)
    {
        var name = item.Text("name");
        if (name is not null && !names.Add(name))
        {
            faults.Add(item.Line, $"a second {kind} is named {Printable.Quote(name)}; rename one of the two");
        }

        return name ?? "";
    }
}
