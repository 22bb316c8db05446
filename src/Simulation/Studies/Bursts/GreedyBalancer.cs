using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Simulation.Studies.Bursts;

/// <summary>
/// The online balancer of DUCE V-B: each flow in turn moves, whole, to its least loaded path. A path's load is that of its fullest link
/// with the flow on it. A flow starts on its shortest path, and moves only if that gains something.
/// </summary>
internal sealed class GreedyBalancer
{
    private const double Tie = 1e-9;

    private readonly PathSet _paths;
    private readonly double[] _capacitiesMbps;
    private readonly Part[][] _parts;

    public GreedyBalancer(PathSet paths)
    {
        var numbers = paths.View.Links.Index().ToDictionary(link => link.Item.Name, link => link.Index);
        Part PartOf(Route[] routes) => new(routes, Array.ConvertAll(routes, route => route.Links.Select(link => numbers[link]).ToArray()));
        (_paths, _capacitiesMbps) = (paths, [.. paths.View.Links.Select(link => link.CapacityMbps)]);
        _parts = [.. paths.Flows.Select((_, flow) => paths.RoutesByPart(flow).Where(routes => routes is not []).Select(PartOf).ToArray())];
    }

    /// <summary>One turn for every flow, from where the last call left it. The plan gives only the routes: each rate is 1.</summary>
    public Plan Balance(double[] ratesMbps)
    {
        var loadsMbps = new double[_capacitiesMbps.Length];
        var turns = _parts.SelectMany((parts, flow) => parts.Select(part => (Part: part, Mbps: ratesMbps[flow] / parts.Length))).ToList();
        turns.ForEach(turn => Add(turn.Part, turn.Mbps));
        foreach (var (part, mbps) in turns.Where(turn => turn.Mbps > 0))
        {
            Add(part, -mbps);
            var loads = Array.ConvertAll(part.Links, links => links.Max(link => (loadsMbps[link] + mbps) / _capacitiesMbps[link]));
            var least = loads.Min() * (1 + Tie);
            part.Chosen = loads[part.Chosen] <= least ? part.Chosen : Array.FindIndex(loads, load => load <= least);
            Add(part, mbps);
        }

        var flows = _paths.Flows.Zip(_parts, (flow, parts) =>
            new PlannedFlow(flow, 1, [.. parts.Select(part => new Tunnel(part.Routes[part.Chosen], 1.0 / parts.Length))]));
        return new(_paths.View.Links, [.. flows]);

        void Add(Part part, double mbps) => Array.ForEach(part.Links[part.Chosen], link => loadsMbps[link] += mbps);
    }

    /// <summary>The share of a flow that enters at one node.</summary>
    private sealed record Part(Route[] Routes, int[][] Links)
    {
        public int Chosen { get; set; }
    }
}
