using SwanOrleans.Model;

namespace SwanOrleans.Bench.Allocate;

/// <summary>The measures of a plan. Two plans that are compared list the same flows in the same order.</summary>
internal static class Scores
{
    // Rates below this count as equal, so that two flows with nothing agree.
    private const double LeastMbps = 1e-4;

    public static double Fairness(Plan plan, Plan reference) =>
        Math.Exp(-Pairs(plan, reference).Average(pair => Math.Abs(Math.Log(pair.Mbps / pair.ReferenceMbps))));

    public static double FarOff(Plan plan, Plan reference) =>
        Pairs(plan, reference).Average(pair => Math.Abs(pair.Mbps - pair.ReferenceMbps) > 0.05 * pair.ReferenceMbps ? 1.0 : 0);

    public static double CarriedMbps(Plan plan) => plan.Flows.Sum(flow => flow.RateMbps);

    public static double TunnelsPerFlow(Plan plan) => (double)UsedTunnels(plan).Count() / plan.Flows.Length;

    public static double MeanLatencyMs(Plan plan)
    {
        var loadsMbps = plan.Flows.LoadsMbps();
        return plan.Links.Sum(link => link.LatencyMs * loadsMbps.GetValueOrDefault(link.Name)) / CarriedMbps(plan);
    }

    /// <summary>The most tunnels with traffic that visit one site.</summary>
    public static int MostRules(Plan plan)
    {
        var links = plan.Links.ToDictionary(link => link.Name);
        return UsedTunnels(plan).Select(tunnel => tunnel.Route).Distinct()
            .SelectMany(route => route.Links.Select(link => links[link].To).Prepend(links[route.Links[0]].From))
            .CountBy(site => site)
            .Max(site => site.Value);
    }

    private static IEnumerable<Tunnel> UsedTunnels(Plan plan) =>
        plan.Flows.SelectMany(flow => flow.Tunnels).Where(tunnel => tunnel.RateMbps > 0);

    private static IEnumerable<(double Mbps, double ReferenceMbps)> Pairs(Plan plan, Plan reference) =>
        plan.Flows.Zip(reference.Flows, (one, other) => (Math.Max(one.RateMbps, LeastMbps), Math.Max(other.RateMbps, LeastMbps)));
}
