using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>The node-link JSON of NetworkX and D3, with the lengths and demands that TopoHub adds.</summary>
internal static class NodeLinkReader
{
    /// <summary>Null for a document of another kind.</summary>
    public static ForeignFile? Read(Node document, Findings findings)
    {
        if (document is not MapNode root || Find(root, "nodes") is null || (Find(root, "sites") ?? Find(root, "format")) is not null)
        {
            return null;
        }

        var graph = new AttributedGraph("node-link JSON", findings);
        var edges = Maps(root, EdgesKey(root, findings), findings);

        // Without lengths, pos may be a place in a drawing, which must not become a latency.
        var hasLengths = edges.TrueForAll(edge => Find(edge, "dist") is not null);
        foreach (var (position, map) in Maps(root, "nodes", findings).Index())
        {
            var node = Attributes.Of(map, findings.Faults);
            graph.AddNode(map.Line, node.Text("id", "name") ?? $"{position}", node, hasLengths ? Pos(map) : null);
        }

        // D3 and NetworkX 1 refer to a node by its position. That is unmistakable only where no id is a number.
        var nodes = graph.File.Nodes;
        var byPosition = !nodes.Any(node => Units.TryParseNumber(node.Id, out _));
        var directed = Attributes.Of(root, findings.Faults).Get(ValueKinds.Flag, "directed");
        foreach (var map in edges)
        {
            var edge = Attributes.Of(map, findings.Faults);
            graph.AddEdge(map.Line, IdOf(edge.Text("source", "from")), IdOf(edge.Text("target", "to")), directed ?? false, edge);
        }

        if (Find(root, "graph") is MapNode about && Find(about, "demands") is { } demands)
        {
            ReadDemands(demands, graph.File, findings);
        }

        return graph.Finish(inferDirections: directed is null);

        string? IdOf(string? end) => byPosition && int.TryParse(end, out var at) && at >= 0 && at < nodes.Count ? nodes[at].Id : end;
    }

    private static string EdgesKey(MapNode root, Findings findings) => (Find(root, "links"), Find(root, "edges")) switch
    {
        (null, null) => throw findings.Fatal(root.Line, "the file has nodes, but neither 'links' nor 'edges'; add one of the two"),
        ({ }, { } edges) => throw findings.Fatal(edges.Line, "the file has both 'links' and 'edges'; keep one"),
        (null, _) => "edges",
        _ => "links",
    };

    private static Node? Find(MapNode map, string key) =>
        Array.Find(map.Entries, entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value is var value
            and not ScalarNode { Text: null } ? value : null;

    private static List<MapNode> Maps(MapNode root, string key, Findings findings)
    {
        var value = Find(root, key)!;
        return [.. (value as ListNode ?? throw Misshapen(value)).Items.Select(item => item as MapNode ?? throw Misshapen(item))];

        InputException Misshapen(Node node) => findings.Fatal(node.Line, $"{key} is not a list of objects; write [{{...}}, {{...}}]");
    }

    private static Coordinates? Pos(MapNode node) =>
        Find(node, "pos") is ListNode { Items: [ScalarNode x, ScalarNode y] }
        && Units.TryParseNumber(x.Text, out var longitude)
        && Units.TryParseNumber(y.Text, out var latitude)
            ? new Coordinates(latitude, longitude)
            : null;

    private static void ReadDemands(Node demands, ForeignFile file, Findings findings)
    {
        foreach (var (_, source, row) in Entries(demands))
        {
            foreach (var (line, destination, value) in Entries(row))
            {
                if (Fields.TextOf(value, "a demand", findings.Faults) is { } text
                    && ValueKinds.Amount.Read(text, "a demand", line, findings.Faults) is { } rate)
                {
                    file.Add(new DemandRow(line, source, destination, rate));
                }
            }
        }

        MapEntry[] Entries(Node node) => node switch
        {
            MapNode map => map.Entries,
            ListNode { Items: [] } => [],
            _ => throw findings.Fatal(node.Line, "graph.demands has another shape; write {\"SOURCE\": {\"TARGET\": RATE}}"),
        };
    }
}
