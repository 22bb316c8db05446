using System.Globalization;
using System.Text;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>
/// Draws a graph as Dionysus, Figure 6 does: ellipses for operations, triangles for paths, boxes for resources. Resources that hold
/// nothing up are left out. Names appear only inside quoted labels.
/// </summary>
internal sealed class DotWriter
{
    private readonly StringBuilder _text = new("digraph update {\n");
    private readonly Dictionary<object, int> _nodes = [];
    private readonly HashSet<(int, int)> _edges = [];

    public static string Write(DependencyGraph graph)
    {
        var writer = new DotWriter();
        graph.Flows.FindAll(flow => !flow.HasFinalSplit).ForEach(writer.AddMove);
        graph.Rules.FindAll(rules => !rules.IsSettled && rules.Takers.Count + rules.Holders.Count == 0)
            .ForEach(rules => writer.AddRules(rules, rules.IsWanted, null));
        return writer._text.Append("}\n").ToString();
    }

    private static string Number(double amount) => Math.Round(amount, 3).ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>Graphviz reads both backslash escapes and HTML entities in a label.</summary>
    private static string Quoted(string text) => $"\"{string.Concat(text.Select(letter => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        '&' => "&amp;",
        _ => char.IsControl(letter) ? " " : $"{letter}",
    }))}\"";

    private void AddMove(Mover flow)
    {
        var move = Node(flow, $"move {flow.Flow.Name} at {flow.Flow.Source}", "ellipse");
        foreach (var leg in flow.Legs.Where(leg => leg.Share != leg.Target))
        {
            var (path, grows) = (Node(leg, $"{leg.Route}", "triangle"), leg.Target > leg.Share);
            var amount = Number(Math.Abs(leg.Target - leg.Share) * flow.HeldMbps);
            Edge(path, move, grows, amount);
            foreach (var gauge in leg.Gauges.Where(gauge => gauge.HoldsUpMoves || gauge.IsOverloaded))
            {
                Edge(Node(gauge), path, grows, amount);
            }

            foreach (var rules in leg.Rules.Where(rules => !rules.IsSettled && rules.IsWanted == grows))
            {
                AddRules(rules, grows, path);
            }
        }

        if (flow.Hops is { } hops)
        {
            AddRules(hops.VersionFor([.. flow.Legs.Select(leg => leg.Target)]), isAdded: true, move);
            AddRules(hops.Current, isAdded: false, move);
        }
    }

    private void AddRules(RuleSet rules, bool isAdded, int? user)
    {
        foreach (var name in rules.Switches)
        {
            var version = (isAdded ? rules.Add(name) : rules.Remove(name)) is AddWeights { Version: > 0 } or RemoveWeights { Version: > 0 }
                ? isAdded ? "new weights of " : "old weights of "
                : "";
            var operation = Node((rules, name), $"{(isAdded ? "add" : "remove")} {version}{rules.Name} at {name}", "ellipse");
            if (user is { } node)
            {
                Edge(operation, node, isAdded, null);
            }

            foreach (var (table, entries) in rules.Entries.Where(claim => claim.Resource.Name == name && claim.Resource.Surplus < 0))
            {
                Edge(Node(table), operation, isAdded, Number(entries));
            }
        }
    }

    private int Node(Resource resource) =>
        Node(resource, $"{resource.Name}: {Number(resource.Limit - resource.Load)} {(resource.IsTable ? "entries" : "Mbps")} free", "box");

    private int Node(object key, string label, string shape)
    {
        if (_nodes.TryAdd(key, _nodes.Count))
        {
            _text.Append(CultureInfo.InvariantCulture, $"  n{_nodes[key]} [shape={shape}, label={Quoted(label)}];\n");
        }

        return _nodes[key];
    }

    private void Edge(int one, int other, bool isForward, string? label)
    {
        var (from, to) = isForward ? (one, other) : (other, one);
        if (_edges.Add((from, to)))
        {
            _text.Append(CultureInfo.InvariantCulture, $"  n{from} -> n{to}{(label is null ? "" : $" [label={Quoted(label)}]")};\n");
        }
    }
}
