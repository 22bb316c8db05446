using SwanOrleans.Model;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>
/// MPLS TE as in SWAN 2.1 and 6.2. A flow is divided equally among its tunnels. At each step they are resized by auto-bandwidth and
/// re-optimized by CSPF, a flow at a time while the others of its class hold their reservations. A higher class preempts a lower one.
/// Signalling takes no time, and a tunnel that fits nowhere is not torn down, but takes the least overbooked path.
/// </summary>
internal sealed class MplsTe(ImmutableArray<Flow> flows, int tunnelsPerFlow) : IMethod
{
    // The first step stands for a network that has been running for a while.
    private const int SettlingPasses = 3;

    // Longer than any path that has room.
    private const double OverbookedMs = 1e6;

    private readonly RecentDemand _demand = new();
    private readonly List<(int[] Links, double Share)>[] _paths = [.. flows.Select(_ => new List<(int[], double)>())];
    private readonly double[] _reservedMbps = new double[flows.Length];
    private readonly ILookup<TrafficClass, int> _members = Enumerable.Range(0, flows.Length).ToLookup(flow => flows[flow].Class);
    private Topology? _topology;

    public Phase[] Send(Step step, Offer offer)
    {
        var passes = step.Topology == _topology ? 1 : SettlingPasses;
        if (step.Topology != _topology)
        {
            _topology = step.Topology;
            Array.ForEach(_paths, paths => paths.Clear());
        }

        var estimateMbps = _demand.Next(step, offer);
        for (var pass = 0; pass < passes; pass++)
        {
            Reoptimize(step.Topology, estimateMbps);
        }

        var wantedMbps = offer.ToClearIn(step.Seconds);
        var sendings = _paths.SelectMany((paths, flow) =>
            paths.Select(path => new Sending(flow, path.Links, path.Share * wantedMbps[flow])));
        return [new(step.Seconds, [.. sendings])];
    }

    private void Reoptimize(Topology topology, double[] estimateMbps)
    {
        double[] freeMbps = [.. topology.CapacityMbps];
        var (search, costs) = (new PathSearch(topology), new double[freeMbps.Length]);
        foreach (var members in TrafficClasses.ByPriority.Select(trafficClass => _members[trafficClass]))
        {
            foreach (var flow in members)
            {
                _paths[flow].ForEach(path => Reserve(path.Links, path.Share * _reservedMbps[flow]));
            }

            foreach (var flow in members)
            {
                _paths[flow].ForEach(path => Reserve(path.Links, -path.Share * _reservedMbps[flow]));
                _paths[flow].Clear();
                _reservedMbps[flow] = estimateMbps[flow];
                Place(flows[flow], _paths[flow], estimateMbps[flow]);
            }
        }

        void Place(Flow flow, List<(int[] Links, double Share)> paths, double mbps)
        {
            var (count, links) = (flow.Splittable ? tunnelsPerFlow : 1, topology.ShortestPath(flow));
            for (var tunnel = 0; tunnel < count && links is not null; tunnel++)
            {
                // Room only shrinks, so the last tunnel's path is still the shortest if it fits.
                links = Fits(links, mbps / count) ? links : Cspf(flow, mbps / count);
                Reserve(links, mbps / count);
                if (paths.Count > 0 && paths[^1].Links.AsSpan().SequenceEqual(links))
                {
                    paths[^1] = (links, paths[^1].Share + (1.0 / count));
                }
                else
                {
                    paths.Add((links, 1.0 / count));
                }
            }
        }

        int[] Cspf(Flow flow, double mbps)
        {
            for (var link = 0; link < costs.Length; link++)
            {
                var penalty = HasRoom(link, mbps) ? 0 : OverbookedMs * (1 + ((mbps - freeMbps[link]) / topology.CapacityMbps[link]));
                costs[link] = topology.LengthMs[link] + penalty;
            }

            var goal = topology.NodeOf(flow.Destination);
            search.From(topology.NodeOf(flow.Source), costs, goal);
            return search.PathTo(goal)!;
        }

        bool HasRoom(int link, double mbps) => mbps <= freeMbps[link] + (1e-9 * topology.CapacityMbps[link]);

        bool Fits(int[] links, double mbps)
        {
            var hop = 0;
            while (hop < links.Length && HasRoom(links[hop], mbps))
            {
                hop++;
            }

            return hop == links.Length;
        }

        void Reserve(int[] links, double mbps)
        {
            foreach (var link in links)
            {
                freeMbps[link] -= mbps;
            }
        }
    }
}
