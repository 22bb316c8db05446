namespace SwanOrleans.Planning.Paths;

/// <summary>
/// Carries paths over from one graph to the next. A pair keeps its paths when all are whole and no new link could give it a shorter
/// one, so the result is what a fresh search finds, but for the choice among paths of equal length.
/// </summary>
internal sealed class PathRepair
{
    private const int Gone = -1;

    private readonly PathGraph _graph;
    private readonly PathSet _old;
    private readonly int[] _oldNodeOf;
    private readonly int[] _newLinkOf;
    private readonly int[] _added;

    public PathRepair(PathGraph graph, PathSet old)
    {
        (_graph, _old) = (graph, old);
        _oldNodeOf = new int[graph.NodeCount];
        for (var node = 0; node < graph.NodeCount; node++)
        {
            _oldNodeOf[node] = old.Graph.TryFindNode(graph.NameOf(node), out var was)
                && (old.Graph.IsTransit(was), old.Graph.IsEndOnly(was)) == (graph.IsTransit(node), graph.IsEndOnly(node))
                ? was
                : Gone;
        }

        _newLinkOf = new int[old.View.Links.Length];
        Array.Fill(_newLinkOf, Gone);
        var (added, kept, renumbered) = (new List<int>(), 0, false);
        foreach (var link in graph.Leaving.SelectMany(links => links))
        {
            if (old.Graph.TryFindLiveLink(graph.Links[link].Name, out var was) && IsSame(link, was))
            {
                (_newLinkOf[was], kept, renumbered) = (link, kept + 1, renumbered || link != was);
            }
            else
            {
                added.Add(link);
            }
        }

        _added = [.. added];
        IsUnchanged = !renumbered && _added.Length == 0 && kept == old.Graph.Leaving.Sum(links => links.Length)
            && _oldNodeOf.SequenceEqual(Enumerable.Range(0, old.Graph.NodeCount));
    }

    /// <summary>True when a search cannot tell the two graphs apart.</summary>
    public bool IsUnchanged { get; }

    /// <summary>For each node, a lower bound on any way to the destination over a new link; null when there is no new link.</summary>
    public long[]? ShortcutsTo(Lazy<DestinationTree> tree)
    {
        if (_added.Length == 0)
        {
            return null;
        }

        var bounds = new long[_graph.NodeCount];
        Array.Fill(bounds, DestinationTree.Unreachable);
        var frontier = new PriorityQueue<int, long>();
        foreach (var link in _added)
        {
            if (tree.Value.Distance[_graph.To[link]] is not DestinationTree.Unreachable and var rest)
            {
                Reach(link, rest);
            }
        }

        while (frontier.TryDequeue(out var node, out var bound))
        {
            foreach (var link in bound == bounds[node] ? _graph.Arriving[node] : [])
            {
                Reach(link, bound);
            }
        }

        return bounds;

        void Reach(int link, long rest)
        {
            var (from, through) = (_graph.From[link], rest + _graph.Cost[link]);
            if (through < bounds[from])
            {
                frontier.Enqueue(from, bounds[from] = through);
            }
        }
    }

    /// <summary>Adds the pair's old paths to <paramref name="paths"/> if they are still its shortest.</summary>
    public bool TryKeep(int source, int destination, long[]? shortcuts, PathTable.Builder paths)
    {
        // Which links lead to an expanded site depends on its other links, so any change may open a way.
        var pair = _old.FindPair(_oldNodeOf[source], _oldNodeOf[destination]);
        if (pair < 0 || !(IsUnchanged || _graph.IsTransit(destination)))
        {
            return false;
        }

        var (first, end) = _old.Table.PathsOf(pair);
        foreach (var link in _old.Table.LinksOf(first, end))
        {
            if (_newLinkOf[link] == Gone)
            {
                return false;
            }
        }

        if (shortcuts is not null && shortcuts[source] < CostToBeat(first, end))
        {
            return false;
        }

        for (var path = first; path < end; path++)
        {
            paths.AddPath(_old.Table.LinksOf(path), _newLinkOf);
        }

        paths.EndPair();
        return true;
    }

    private long CostToBeat(int first, int end) =>
        end - first < _old.PathsPerPair ? DestinationTree.Unreachable : _old.Graph.CostOf(_old.Table.LinksOf(end - 1));

    private bool IsSame(int link, int was) =>
        _oldNodeOf[_graph.From[link]] == _old.Graph.From[was]
        && _oldNodeOf[_graph.To[link]] == _old.Graph.To[was]
        && _graph.Cost[link] == _old.Graph.Cost[was];
}
