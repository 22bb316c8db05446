using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Which nodes have a way between them.</summary>
internal static class Reach
{
    public static bool[] From(PathGraph graph, int source, Predicate<int>? isOpen = null) =>
        Search(graph, source, graph.Leaving, graph.To, isOpen);

    /// <summary>
    /// For each site, the first of the sites that it can both send to and hear from. Sites with the same number are one island.
    /// </summary>
    public static int[] Islands(PathSet paths)
    {
        // The sites are the graph's first nodes.
        var (graph, islands) = (paths.Graph, new int[paths.View.Network.Sites.Length]);
        Array.Fill(islands, -1);
        for (var first = 0; first < islands.Length; first++)
        {
            if (islands[first] >= 0)
            {
                continue;
            }

            var (hears, sends) = (From(graph, first), Search(graph, first, graph.Arriving, graph.From, null));
            for (var site = first; site < islands.Length; site++)
            {
                islands[site] = islands[site] < 0 && hears[site] && sends[site] ? first : islands[site];
            }
        }

        return islands;
    }

    private static bool[] Search(PathGraph graph, int start, int[][] linksAt, int[] farEnd, Predicate<int>? isOpen)
    {
        var (reached, frontier) = (new bool[graph.NodeCount], new Stack<int>([start]));
        reached[start] = true;
        while (frontier.TryPop(out var node))
        {
            foreach (var link in linksAt[node])
            {
                var next = farEnd[link];
                if (reached[next] || isOpen?.Invoke(link) == false)
                {
                    continue;
                }

                reached[next] = true;

                // A switch that carries only its own site's traffic is crossed only from that site's node.
                if (graph.IsTransit(next) && !(graph.IsEndOnly(next) && graph.IsTransit(node)))
                {
                    frontier.Push(next);
                }
            }
        }

        return reached;
    }
}
