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

        return [.. graph.To.Select((to, link) => to == destination || (graph.IsTransit(to) && !arrived[graph.From[link]]))];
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
}
