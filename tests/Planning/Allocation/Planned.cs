using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Tests.Allocation;

internal static class Planned
{
    public static Flow Flow(string source, string destination, double demandMbps, TrafficClass trafficClass = TrafficClass.Background) =>
        new(new(source, destination, trafficClass), demandMbps);

    public static Plan For(
        Network network, Flow[] flows, PlanningOptions? options = null, Func<Route, bool>? isForbidden = null, Planner? planner = null)
    {
        (planner, options) = (planner ?? new(), options ?? new());
        var paths = planner.FindPaths(SiteView.Of(network), flows, options, TestContext.Current.CancellationToken);
        return planner.Allocate(paths, options, new() { IsForbidden = isForbidden }, TestContext.Current.CancellationToken);
    }

    public static double[] Rates(this Plan plan) => [.. plan.Flows.Select(flow => Math.Round(flow.RateMbps, 6))];

    public static (string Route, double RateMbps)[] Split(this PlannedFlow flow) =>
        [.. flow.Tunnels.Select(tunnel => (tunnel.Route.ToString(), Math.Round(tunnel.RateMbps, 6)))];
}
