using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SwanOrleans.Planning.Paths;

/// <summary>
/// The k shortest loop-free paths from any source to one destination: Yen's algorithm, in which a path branches only from where
/// it left its parent (Lawler). A branch waits in the queue under a lower bound read off the destination's tree, and is searched
/// only if it comes to the front, so most never are.
/// </summary>
internal sealed class YenSearch(PathGraph graph, DestinationTree tree)
{
    private const int None = -1;

    private readonly DetourSearch _detours = new(graph, tree);
    private readonly PriorityQueue<int, long> _queue = new();
    private readonly List<Branch> _branches = [];
    private readonly List<int> _links = [];
    private readonly List<int> _banned = [];
    private readonly bool[] _onRoot = new bool[graph.NodeCount];

    /// <summary>Adds the paths of one pair to <paramref name="paths"/>, shortest first.</summary>
    public void Find(int source, int count, PathTable.Builder paths)
    {
        _queue.Clear();
        _branches.Clear();
        _links.Clear();
        if (source != tree.Destination && tree.Distance[source] != DestinationTree.Unreachable)
        {
            Enqueue(new(None, 0, source, 0), tree.Distance[source]);
        }

        while (count > 0 && _queue.TryDequeue(out var index, out var bound))
        {
            if (_branches[index].Length == 0)
            {
                if (!TrySearch(index, out var cost))
                {
                    continue;
                }

                if (cost > bound)
                {
                    _queue.Enqueue(index, cost);
                    continue;
                }
            }

            paths.AddPath(LinksOf(index));
            if (--count > 0)
            {
                BranchFrom(index);
            }
        }

        paths.EndPair();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> LinksOf(int index) =>
        CollectionsMarshal.AsSpan(_links).Slice(_branches[index].Start, _branches[index].Length);

    private void Enqueue(Branch branch, long bound)
    {
        _queue.Enqueue(_branches.Count, bound);
        _branches.Add(branch);
    }

    private bool TrySearch(int index, out long cost)
    {
        var branch = _branches[index];
        var start = _links.Count;
        var root = branch.Parent == None ? [] : LinksOf(branch.Parent)[..branch.Hop];
        _links.AddRange(root);
        var found = _detours.TryFind(root, branch.Spur, Banned(branch.Parent, branch.Hop), _links, out cost);
        _branches[index] = branch with { Start = start, Length = _links.Count - start };
        cost += branch.RootCost;
        return found;
    }

    private void BranchFrom(int index)
    {
        var path = LinksOf(index);
        var firstHop = _branches[index].Hop;
        var rootCost = 0L;
        for (var hop = 0; hop < path.Length; hop++)
        {
            var spur = graph.From[path[hop]];
            _onRoot[spur] = true;
            if (hop >= firstHop && tree.Exits[spur].Length > 1)
            {
                var least = LeastCostFrom(spur, hop == firstHop ? Banned(index, hop) : path.Slice(hop, 1));
                if (least != DestinationTree.Unreachable)
                {
                    Enqueue(new(index, hop, spur, rootCost), rootCost + least);
                }
            }

            rootCost += graph.Cost[path[hop]];
        }

        foreach (var link in path)
        {
            _onRoot[graph.From[link]] = false;
        }
    }

    private long LeastCostFrom(int spur, ReadOnlySpan<int> banned)
    {
        var least = DestinationTree.Unreachable;
        foreach (var link in tree.Exits[spur])
        {
            if (!_onRoot[graph.To[link]] && !banned.Contains(link))
            {
                least = Math.Min(least, graph.Cost[link] + tree.Distance[graph.To[link]]);
            }
        }

        return least;
    }

    /// <summary>The links that a path, and those ancestors that share its first hops, already take at that hop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Banned(int path, int hop)
    {
        _banned.Clear();
        for (; path != None; path = _branches[path].Hop == hop ? _branches[path].Parent : None)
        {
            _banned.Add(LinksOf(path)[hop]);
        }

        return CollectionsMarshal.AsSpan(_banned);
    }

    /// <summary>The paths that follow a parent to the spur node and leave it there. Once searched, it holds their shortest.</summary>
    private readonly record struct Branch(int Parent, int Hop, int Spur, long RootCost, int Start = 0, int Length = 0);
}
