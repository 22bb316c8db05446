namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>
/// Orders the moves by their critical paths through the graph of components, and keeps each component's resources for it (Dionysus
/// 6.2 and 6.3). Edges only disappear as an update goes on, so an order that is a little out of date is still a valid one.
/// </summary>
internal sealed class CriticalPaths(DependencyGraph graph, Agenda agenda)
{
    /// <summary>The order is worked out again after one move for so many flows that wait, which keeps the cost per move constant.</summary>
    private const int FlowsPerMove = 8;

    private readonly List<Mover> _flows = graph.Flows.FindAll(flow => !flow.HasFinalSplit);
    private int _credit = int.MaxValue / 2;

    public void NoteProgress() => _credit += FlowsPerMove;

    public void Refresh()
    {
        if (_credit == 0 || _credit < _flows.Count)
        {
            return;
        }

        _credit = 0;
        _flows.ForEach(flow => (flow.Component, flow.PathLength, flow.Centrality) = (-2, 0, 0));
        var bottlenecks = new Dictionary<Resource, int>();
        foreach (var resource in graph.Resources)
        {
            if (resource.Reserved > 0)
            {
                agenda.Ease(resource);
            }

            (resource.Component, resource.Reserved) = (-1, 0);
            if (resource.HoldsUpMoves || resource.IsOverloaded)
            {
                bottlenecks[resource] = bottlenecks.Count;
            }
        }

        _flows.RemoveAll(flow => flow.HasFinalSplit);
        var children = new List<List<int>>(bottlenecks.Keys.Select(_ => new List<int>()));
        _flows.ForEach(flow => children.Add(Link(flow, bottlenecks, children)));
        Rank([.. bottlenecks.Keys], children);
        _flows.ForEach(Reserve);
    }

    /// <summary>Adds the edges to the flow from what it needs, and returns those from it to what it frees.</summary>
    private static List<int> Link(Mover flow, Dictionary<Resource, int> bottlenecks, List<List<int>> children)
    {
        var freed = new List<int>();
        foreach (var leg in flow.Legs)
        {
            var (frees, needs) = (leg.Share > leg.Target && flow.MostMbps > 0, leg.MoveNeedMbps > 0);
            foreach (var gauge in frees || needs ? leg.Gauges : [])
            {
                Add(gauge, frees);
            }

            foreach (var rules in leg.Rules)
            {
                var isNeeded = leg.Target > 0 && rules.State == RuleState.Absent;
                rules.ReservedAt.Clear();
                foreach (var claim in isNeeded || (leg.Share > 0 && !rules.IsWanted) ? rules.Entries : [])
                {
                    Add(claim.Resource, !isNeeded);
                }
            }
        }

        return freed;

        void Add(Resource resource, bool frees)
        {
            if (!bottlenecks.TryGetValue(resource, out var node))
            {
                return;
            }

            // The paper's centrality is the out-degree. Counting what a move takes against it spares room, and so deadlocks.
            flow.Centrality += !frees ? -1 : resource.IsOverloaded ? 1000 : 1;
            (frees ? freed : children[node]).Add(frees ? node : children.Count);
        }
    }

    private static void Reserve(Mover flow)
    {
        foreach (var leg in flow.Legs)
        {
            foreach (var gauge in leg.Gauges)
            {
                gauge.Reserved += gauge.Component == flow.Component ? leg.MoveNeedMbps : 0;
            }

            foreach (var rules in leg.Rules)
            {
                foreach (var (table, entries) in leg.Target > 0 && rules.State == RuleState.Absent ? rules.Entries : [])
                {
                    if (table.Component == flow.Component && !rules.ReservedAt.Contains(table))
                    {
                        rules.ReservedAt.Add(table);
                        table.Reserved += entries;
                    }
                }
            }
        }
    }

    /// <summary>A move weighs 1. An overloaded link outweighs all moves together, and the more the worse it is (Dionysus 9.3).</summary>
    private void Rank(Resource[] bottlenecks, List<List<int>> children)
    {
        var component = Components.Of(children);
        var (weight, onward) = (new double[children.Count], new double[children.Count]);
        int[] nodes = [.. Enumerable.Range(0, children.Count)];
        Array.Sort([.. component], nodes);
        foreach (var node in nodes)
        {
            var own = component[node];
            weight[own] += node >= bottlenecks.Length ? 1 : bottlenecks[node].IsOverloaded ? _flows.Count - bottlenecks[node].Free : 0;
            foreach (var child in children[node])
            {
                onward[own] = component[child] == own ? onward[own] : Math.Max(onward[own], LengthFrom(child));
            }
        }

        for (var node = 0; node < bottlenecks.Length; node++)
        {
            bottlenecks[node].Component = component[node];
        }

        foreach (var (i, flow) in _flows.Index())
        {
            (flow.Component, flow.PathLength) = (component[bottlenecks.Length + i], LengthFrom(bottlenecks.Length + i));
        }

        double LengthFrom(int node) => weight[component[node]] + onward[component[node]];
    }
}
