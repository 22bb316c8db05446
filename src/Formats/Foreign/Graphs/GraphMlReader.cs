using System.Xml.Linq;

namespace SwanOrleans.Formats;

/// <summary>GraphML. Attributes go by the names that their keys declare, since the keys' ids differ from file to file.</summary>
internal sealed class GraphMlReader
{
    private readonly Dictionary<string, string> _names = [];
    private readonly AttributedGraph _graph;
    private readonly Attributes _nodeDefaults;
    private readonly Attributes _edgeDefaults;
    private readonly FaultList _faults;

    private GraphMlReader(Findings findings)
    {
        (_graph, _faults) = (new AttributedGraph("GraphML", findings), findings.Faults);
        (_nodeDefaults, _edgeDefaults) = (new Attributes(_faults), new Attributes(_faults));
    }

    public static ForeignFile Read(XElement root, Findings findings)
    {
        var graphs = root.Children("graph").Take(2).ToList();
        if (graphs is not [var graph])
        {
            throw findings.Fatal((graphs.LastOrDefault() ?? root).Line(), "a GraphML file needs exactly one graph; keep one to a file");
        }

        var reader = new GraphMlReader(findings);
        foreach (var key in root.Children("key"))
        {
            reader.ReadKey(key);
        }

        reader.ReadGraph(graph);
        return reader._graph.Finish();
    }

    private void ReadKey(XElement key)
    {
        var id = key.Get("id") ?? "";
        var name = _names[id] = key.Get("attr.name") ?? id;
        var domain = key.Get("for")?.ToLowerInvariant() ?? "all";
        if (key.Child("default") is { } usual)
        {
            _nodeDefaults.Add(usual.Line(), name, domain is "node" or "all" ? usual.Value : null);
            _edgeDefaults.Add(usual.Line(), name, domain is "edge" or "all" ? usual.Value : null);
        }
    }

    private void ReadGraph(XElement graph)
    {
        var edgeDefault = graph.Get("edgedefault")?.Trim().ToLowerInvariant();
        if (edgeDefault is not (null or "directed" or "undirected"))
        {
            _faults.Add(graph.Line(), $"edgedefault is {Printable.Quote(edgeDefault)}; write directed or undirected");
        }

        foreach (var element in graph.Elements())
        {
            if (element.Is("node"))
            {
                ReadNode(element);
            }
            else if (element.Is("edge"))
            {
                var own = element.Get("directed") is { } flag ? ValueKinds.Flag.Read(flag, "directed", element.Line(), _faults) : null;
                var directed = own ?? edgeDefault == "directed";
                _graph.AddEdge(element.Line(), element.Get("source"), element.Get("target"), directed, Data(element, _edgeDefaults));
            }
            else if (element.Is("hyperedge"))
            {
                _faults.Add(element.Line(), "a hyperedge is not read; write a node with an edge to each of its ends");
            }
        }
    }

    private void ReadNode(XElement node)
    {
        if (node.Get("id") is { } id)
        {
            _graph.AddNode(node.Line(), id, Data(node, _nodeDefaults));
        }
        else
        {
            _faults.Add(node.Line(), "a node has no id; add one");
        }

        foreach (var inner in node.Children("graph"))
        {
            ReadGraph(inner);
        }
    }

    private Attributes Data(XElement owner, Attributes defaults)
    {
        var attributes = new Attributes(_faults, defaults);
        foreach (var data in owner.Children("data").Where(data => !data.HasElements))
        {
            var key = data.Get("key") ?? "";
            attributes.Add(data.Line(), _names.GetValueOrDefault(key, key), data.Value);
        }

        // yEd keeps a node's label inside its drawing.
        attributes.Add(owner.Line(), "label", owner.Children("data").SelectMany(data => data.All("NodeLabel")).FirstOrDefault()?.Value);
        return attributes;
    }
}
