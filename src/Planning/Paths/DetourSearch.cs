using System.Runtime.InteropServices;

namespace SwanOrleans.Planning.Paths;

/// <summary>
/// Finds the shortest way to the destination that avoids the start of another path. It is A* with the tree's distances as the
/// estimate, and it stops at the first node from which the tree itself is clear, which as a rule is one or two hops away.
/// </summary>
internal sealed class DetourSearch(PathGraph graph, DestinationTree tree)
{
    private readonly PriorityQueue<int, long> _frontier = new();
    private readonly Visit[] _visits = new Visit[graph.NodeCount];
    private int _search;

    /// <summary>Appends the detour's links to <paramref name="links"/>, and gives its cost.</summary>
    /// <param name="root">The links that lead to <paramref name="spur"/>. The detour touches none of their nodes.</param>
    /// <param name="banned">Links by which the detour may not leave the spur.</param>
    public bool TryFind(ReadOnlySpan<int> root, int spur, ReadOnlySpan<int> banned, List<int> links, out long cost)
    {
        _search++;
        _frontier.Clear();
        Close(spur);
        foreach (var link in root)
        {
            Close(graph.From[link]);
        }

        Expand(spur, 0, banned);
        while (_frontier.TryDequeue(out var node, out cost))
        {
            var reached = _visits[node].Cost;
            if (cost > reached + tree.Distance[node])
            {
                continue;
            }

            if (IsTreeClear(node))
            {
                Append(spur, node, links);
                return true;
            }

            Expand(node, reached, []);
        }

        return false;
    }

    // No way into a node can cost less than nothing, so the search never enters it.
    private void Close(int node) => _visits[node] = new() { ReachedIn = _search, Cost = 0, ObstructedIn = _search };

    private void Expand(int node, long reached, ReadOnlySpan<int> banned)
    {
        foreach (var link in tree.Exits[node])
        {
            var (to, cost) = (graph.To[link], reached + graph.Cost[link]);
            ref var visit = ref _visits[to];
            if ((visit.ReachedIn != _search || cost < visit.Cost) && !banned.Contains(link))
            {
                (visit.ReachedIn, visit.Cost, visit.Link) = (_search, cost, link);
                _frontier.Enqueue(to, cost + tree.Distance[to]);
            }
        }
    }

    private bool IsTreeClear(int start)
    {
        // A walk that gets through ends the search, so its nodes can be marked before that is known.
        for (var node = start; node != tree.Destination; node = graph.To[tree.NextLink[node]])
        {
            if (_visits[node].ObstructedIn == _search)
            {
                return false;
            }

            _visits[node].ObstructedIn = _search;
        }

        return true;
    }

    private void Append(int spur, int junction, List<int> links)
    {
        var start = links.Count;
        for (var node = junction; node != spur; node = graph.From[_visits[node].Link])
        {
            links.Add(_visits[node].Link);
        }

        CollectionsMarshal.AsSpan(links)[start..].Reverse();
        for (var node = junction; node != tree.Destination; node = graph.To[tree.NextLink[node]])
        {
            links.Add(tree.NextLink[node]);
        }
    }

    /// <summary>What one search knows of a node. Each fact names its search, so nothing is cleared between searches.</summary>
    private struct Visit
    {
        public long Cost;
        public int Link;
        public int ReachedIn;
        public int ObstructedIn;
    }
}
