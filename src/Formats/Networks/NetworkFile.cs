using SwanOrleans.Model;

namespace SwanOrleans.Formats;

public sealed record NetworkReading(Network Network, ImmutableArray<string> Warnings);

/// <summary>The network file, in YAML or JSON.</summary>
public static class NetworkFile
{
    /// <exception cref="InputException">The text is not a valid network.</exception>
    public static NetworkReading Parse(string text, string source) => Parse(text, source, new LinkDefaults());

    /// <exception cref="InputException">The text is not a valid network.</exception>
    public static NetworkReading Parse(string text, string source, LinkDefaults defaults)
    {
        var assumed = new List<string>();
        var faults = new FaultList(source);
        var draft = new NativeNetworkReader(faults).Read(ParseTree(text, source));
        var sites = SiteBuilder.Build(draft.Sites, faults);
        var links = LinkGaps.FillCapacities(draft.Links, defaults, faults, message => assumed.Add($"{source}: {message}"));
        var wires = new WireBuilder(sites, faults).Build(links);
        faults.ThrowIfAny();

        var network = RiskGroups.AddTo(new Network(sites, wires), draft.RiskGroups, faults);
        var linked = wires.SelectMany(wire => new[] { wire.From, wire.To }).ToHashSet();
        var warnings = draft.Sites
            .Where(site => !site.Switches.Exists(device => linked.Contains(device.Name)))
            .Select(site => new InputFault(source, site.Line, $"site {Printable.Quote(site.Name)} has no link").ToString());
        return new NetworkReading(network, [.. assumed, .. warnings]);
    }

    /// <summary>The network with every default spelled out. It parses back to the same sites and wires, in the same order.</summary>
    public static string ToJson(Network network) => NativeNetworkWriter.ToJson(network);

    private static Node ParseTree(string text, string source)
    {
        // YAML may begin with a brace too, but then hardly with a quoted key.
        var json = text.AsSpan().TrimStart() is ['{', .. var rest] && rest.TrimStart() is ['"' or '/', ..];
        return json ? JsonTree.Parse(text, source) : YamlTree.Parse(text, source);
    }
}
