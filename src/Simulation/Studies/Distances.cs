namespace SwanOrleans.Simulation.Studies;

/// <summary>Dijkstra's search over named nodes, for studies that have links and no <see cref="Engine.Topology"/>.</summary>
internal static class Distances
{
    /// <param name="onward">Given a node and its distance, the nodes one hop further and their distances by that hop.</param>
    /// <returns>The distance to each node that is reached.</returns>
    public static Dictionary<string, double> From(string start, Func<string, double, IEnumerable<(string, double)>> onward)
    {
        var (settled, frontier) = (new Dictionary<string, double>(), new PriorityQueue<string, double>([(start, 0)]));
        while (frontier.TryDequeue(out var node, out var distance))
        {
            if (settled.TryAdd(node, distance))
            {
                frontier.EnqueueRange(onward(node, distance));
            }
        }

        return settled;
    }
}
