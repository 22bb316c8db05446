namespace SwanOrleans.Formats;

/// <summary>GML, as the Topology Zoo, NetworkX and yEd write it.</summary>
internal static class GmlReader
{
    public static ForeignFile Read(string text, Findings findings)
    {
        var graphs = Lists(GmlTree.Parse(text, findings.Source), "graph", findings).Take(2).ToList();
        if (graphs is not [var root])
        {
            throw findings.Fatal(graphs.LastOrDefault()?.Line, "a GML file needs exactly one graph; keep one to a file");
        }

        var graph = new AttributedGraph("GML", findings);
        foreach (var list in Lists(root, "node", findings))
        {
            var node = Attributes.Of(list, findings.Faults);
            if (node.Text("id") is { } id)
            {
                graph.AddNode(list.Line, id, node);
            }
            else
            {
                findings.Faults.Add(list.Line, "a node has no id; add one");
            }
        }

        var directed = Attributes.Of(root, findings.Faults).Get(ValueKinds.Flag, "directed") ?? false;
        foreach (var list in Lists(root, "edge", findings))
        {
            var edge = Attributes.Of(list, findings.Faults);
            graph.AddEdge(list.Line, edge.Text("source"), edge.Text("target"), directed, edge);
        }

        return graph.Finish();
    }

    private static IEnumerable<MapNode> Lists(MapNode parent, string key, Findings findings) =>
        from entry in parent.Entries
        where entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)
        select entry.Value as MapNode ?? throw findings.Fatal(entry.Line, $"{key} is a single value; write {key} [ ... ]");
}
