using SwanOrleans.Model;

namespace SwanOrleans.Planning.Traffic;

/// <summary>Which sites the working links join. Sites are numbered in the network's order.</summary>
internal sealed class HopGraph
{
    private readonly int[][] _neighbours;
    private readonly int[] _queue;

    public HopGraph(Network network)
    {
        var numbers = network.Sites.Index().ToDictionary(site => site.Item.Name, site => site.Index);
        var neighbours = network.Sites.Select(_ => new HashSet<int>()).ToArray();
        AttachedMbps = new double[numbers.Count];
        foreach (var wire in network.Wires.Where(wire => wire.CapacityMbps > 0))
        {
            var (from, to) = (numbers[network.SiteOf(wire.From).Name], numbers[network.SiteOf(wire.To).Name]);
            neighbours[from].Add(to);
            AttachedMbps[from] += wire.CapacityMbps;
            AttachedMbps[to] += wire.CapacityMbps;
        }

        _neighbours = Array.ConvertAll(neighbours, set => set.Order().ToArray());
        _queue = new int[numbers.Count];
    }

    /// <summary>For each site, the capacity into it and out of it.</summary>
    public double[] AttachedMbps { get; }

    /// <summary>The other sites that the source reaches. Their distances are written to <paramref name="hops"/>.</summary>
    public int[] Search(int source, int[] hops)
    {
        Array.Fill(hops, -1);
        (hops[source], _queue[0]) = (0, source);
        var count = 1;
        for (var next = 0; next < count; next++)
        {
            var site = _queue[next];
            foreach (var neighbour in _neighbours[site])
            {
                if (hops[neighbour] < 0)
                {
                    hops[neighbour] = hops[site] + 1;
                    _queue[count++] = neighbour;
                }
            }
        }

        return _queue[1..count];
    }
}
