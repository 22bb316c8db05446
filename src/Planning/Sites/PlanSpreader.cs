using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>Turns a plan between sites into the plan between switches that carries the same traffic (SWAN 4.2).</summary>
internal static class PlanSpreader
{
    public static Plan Spread(SiteView view, Plan sitePlan)
    {
        var wireRoutes = sitePlan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route)
            .Distinct()
            .ToDictionary(route => route, view.Spread);
        return sitePlan with
        {
            Links = [.. view.Network.Wires.Select(wire => wire.ToLink())],
            Flows = [.. sitePlan.Flows.SelectMany(planned => Spread(view, planned, wireRoutes))],
            Prices = [],

            // A flow's parts burst together, which a plan that lists them as flows of their own cannot say.
            Bursts = null,
            Fingerprint = null,
        };
    }

    private static IEnumerable<PlannedFlow> Spread(SiteView view, PlannedFlow planned, Dictionary<Route, ImmutableArray<Route>> wireRoutes)
    {
        var flow = planned.Flow;
        var ingress = view.IngressSwitches(flow.Source);
        var tunnelsFrom = planned.Tunnels
            .SelectMany(tunnel => Divide(tunnel, wireRoutes[tunnel.Route]))
            .ToLookup(tunnel => view.FirstSwitchOf(tunnel.Route));
        return ingress.Select(name => planned with
        {
            Flow = flow with
            {
                Name = new FlowKey(name, flow.Destination, flow.Class).ToString(),
                Source = name,
                DemandMbps = flow.DemandMbps / ingress.Length,
                Weight = flow.Weight / ingress.Length,
                PeakMbps = flow.PeakMbps / ingress.Length,
                MarginMbps = flow.MarginMbps / ingress.Length,

                // One tunnel between sites is several between switches wherever it crosses a bundle.
                Splittable = flow.Splittable || tunnelsFrom[name].Count() > 1,
            },
            RateMbps = planned.RateMbps / ingress.Length,
            Tunnels = WithWholeBurst([.. tunnelsFrom[name]]),
        });
    }

    private static IEnumerable<Tunnel> Divide(Tunnel tunnel, ImmutableArray<Route> routes) =>
        routes.Select(route => new Tunnel(route, tunnel.RateMbps / routes.Length) { BurstShare = tunnel.BurstShare / routes.Length });

    private static ImmutableArray<Tunnel> WithWholeBurst(ImmutableArray<Tunnel> tunnels) =>
        tunnels.Sum(tunnel => tunnel.BurstShare) is > 0 and var total
            ? [.. tunnels.Select(tunnel => tunnel with { BurstShare = tunnel.BurstShare / total })]
            : tunnels;
}
