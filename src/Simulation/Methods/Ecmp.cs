using SwanOrleans.Model;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>Each node divides traffic equally among its next hops on shortest paths. Routing follows a failure at once.</summary>
/// <param name="costOf">The routing protocol's metric, above 0 for a working link.</param>
internal sealed class Ecmp(ImmutableArray<Flow> flows, Func<Link, double> costOf) : IMethod
{
    // A grid has exponentially many shortest paths.
    private const double SmallestDividedShare = 1.0 / 64;

    private readonly Dictionary<Topology, List<Sending>> _routes = [];

    public Phase[] Send(Step step, Offer offer)
    {
        if (!_routes.TryGetValue(step.Topology, out var routes))
        {
            _routes[step.Topology] = routes = RoutesOfOneMbps(step.Topology);
        }

        var wantedMbps = offer.ToClearIn(step.Seconds);
        return [new(step.Seconds, routes.ConvertAll(route => route with { Mbps = route.Mbps * wantedMbps[route.Flow] }))];
    }

    private List<Sending> RoutesOfOneMbps(Topology topology)
    {
        double[] costs = [.. topology.Links.Select(costOf)];
        var search = new PathSearch(topology);
        double[][] distances = [.. Enumerable.Range(0, topology.Leaving.Length).Select(node => search.From(node, costs).ToArray())];
        var routes = new List<Sending>();
        foreach (var (index, flow) in flows.Index().Where(flow => topology.ShortestPath(flow.Item) is not null))
        {
            Follow(new(index, [], 1), topology.NodeOf(flow.Source), topology.NodeOf(flow.Destination));
        }

        return routes;

        void Follow(Sending route, int node, int goal)
        {
            if (node == goal)
            {
                routes.Add(route);
                return;
            }

            var nextHops = Array.FindAll(topology.Leaving[node], link => topology.To[link] is var next
                && (next == goal || topology.MayCross[next])
                && distances[next][goal] < distances[node][goal]
                && costs[link] + distances[next][goal] <= distances[node][goal] * (1 + 1e-9));
            nextHops = flows[route.Flow].Splittable && route.Mbps > SmallestDividedShare ? nextHops : [.. nextHops.Take(1)];
            foreach (var link in nextHops)
            {
                Follow(new(route.Flow, [.. route.Links, link], route.Mbps / nextHops.Length), topology.To[link], goal);
            }
        }
    }
}
