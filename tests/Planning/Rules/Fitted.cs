using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Tests.Rules;

internal static class Fitted
{
    public static Plan Fit(Network network, Flow[] flows, PlanningOptions? options = null, AllocationRequest? request = null)
    {
        var (planner, token) = (new Planner(), TestContext.Current.CancellationToken);
        var paths = planner.FindPaths(SiteView.Of(network), flows, options ?? new(), token);
        return planner.Allocate(paths, options ?? new(), request ?? new(), token);
    }

    public static Network WithRules(this Network network, params (string Switch, int Rules)[] tables)
    {
        var sizes = tables.ToDictionary(table => table.Switch, table => (int?)table.Rules);
        return new(
            network.Sites.Select(site => site with
            {
                Switches = [.. site.Switches.Select(device => device with { Rules = sizes.GetValueOrDefault(device.Name) })],
            }),
            network.Wires);
    }
}
