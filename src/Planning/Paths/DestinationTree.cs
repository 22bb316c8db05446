namespace SwanOrleans.Planning.Paths;

/// <summary>The shortest way from every node to one destination, and the links that a loop-free path to it can use.</summary>
internal sealed class DestinationTree
{
    public const long Unreachable = long.MaxValue;

    public DestinationTree(PathGraph graph, int destination)
    {
        Destination = destination;
        Distance = new long[graph.NodeCount];
        NextLink = new int[graph.NodeCount];
        Array.Fill(Distance, Unreachable);

        var usable = UsableLinks(graph, destination);
        Grow(graph, usable);
        Exits = [.. graph.Leaving.Select(links => Array.FindAll(links, link => usable[link] && Distance[graph.To[link]] != Unreachable))];
        Exits[destination] = [];
        DropDeadEnds(graph);
    }

    public int Destination { get; }

    public long[] Distance { get; }

    public int[] NextLink { get; }

    /// <summary>For each node, the links by which it is worth leaving.</summary>
    public int[][] Exits { get; }

    private static bool[] UsableLinks(PathGraph graph, int destination)
    {
        // A non-transit node stands for the nodes that lead into it, so a path to it has arrived at the first of them.
        var arrived = new bool[graph.NodeCount];
        foreach (var link in graph.Arriving[destination])
        {
            arrived[graph.From[link]] = !graph.IsTransit(destination);
        }

        return [.. graph.To.Select((to, link) => to == destination || (graph.MayCross(to, destination) && !arrived[graph.From[link]]))];
    }

    private void Grow(PathGraph graph, bool[] usable)
    {
        var frontier = new PriorityQueue<int, long>();
        frontier.Enqueue(Destination, Distance[Destination] = 0);
        while (frontier.TryDequeue(out var node, out var distance))
        {
            if (distance > Distance[node])
            {
                continue;
            }

            foreach (var link in graph.Arriving[node])
            {
                var (from, through) = (graph.From[link], distance + graph.Cost[link]);
                if (usable[link] && through < Distance[from])
                {
                    NextLink[from] = link;
                    frontier.Enqueue(from, Distance[from] = through);
                }
            }
        }
    }

    /// <summary>
    /// Drops each link from whose far end every way leads back through its near end. A search that took one would comb all that
    /// lies behind it in vain, and sparse networks have many.
    /// </summary>
    private void DropDeadEnds(PathGraph graph)
    {
        // A node's dominator is the nearest node that all its ways cross. Start from the tree, and lift until every exit agrees.
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount).Where(node => Exits[node].Length > 0).OrderBy(node => Distance[node])];
        var dominator = new int[graph.NodeCount];
        foreach (var node in nodes)
        {
            dominator[node] = graph.To[NextLink[node]];
        }

        for (var lifted = true; lifted;)
        {
            lifted = false;
            foreach (var node in nodes)
            {
                foreach (var link in Exits[node])
                {
                    var common = Meet(dominator, dominator[node], graph.To[link]);
                    lifted |= common != dominator[node];
                    dominator[node] = common;
                }
            }
        }

        foreach (var node in nodes)
        {
            Exits[node] = Array.FindAll(Exits[node], link => Meet(dominator, node, graph.To[link]) != node);
        }
    }

    private int Meet(int[] dominator, int one, int other)
    {
        while (one != other)
        {
            (one, other) = Distance[one] > Distance[other] ? (dominator[one], other) : (one, dominator[other]);
        }

        return one;
    }
}
