namespace SwanOrleans.Simulation.Engine;

/// <summary>Dijkstra's search, which keeps its arrays from one source to the next.</summary>
internal sealed class PathSearch(Topology topology)
{
    private readonly double[] _distances = new double[topology.Leaving.Length];
    private readonly int[] _lastLinks = new int[topology.Leaving.Length];
    private readonly PriorityQueue<int, double> _frontier = new();
    private int _source;

    /// <returns>The distance to each node, until the next search. With a <paramref name="goal"/>, only its own is final.</returns>
    public double[] From(int source, double[] costs, int? goal = null)
    {
        Array.Fill(_distances, double.PositiveInfinity);
        (_source, _distances[source]) = (source, 0);
        _frontier.Clear();
        _frontier.Enqueue(source, 0);
        while (_frontier.TryDequeue(out var node, out var distance) && node != goal)
        {
            if (distance > _distances[node] || (node != source && !topology.MayCross[node]))
            {
                continue;
            }

            foreach (var link in topology.Leaving[node])
            {
                var (next, further) = (topology.To[link], distance + costs[link]);
                if (further < _distances[next])
                {
                    (_distances[next], _lastLinks[next]) = (further, link);
                    _frontier.Enqueue(next, further);
                }
            }
        }

        return _distances;
    }

    /// <summary>The links from the last source to a node, or null if it was not reached.</summary>
    public int[]? PathTo(int destination)
    {
        if (double.IsPositiveInfinity(_distances[destination]))
        {
            return null;
        }

        var links = new Stack<int>();
        for (var node = destination; node != _source; node = topology.From[links.Peek()])
        {
            links.Push(_lastLinks[node]);
        }

        return [.. links];
    }
}
