using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// Gives flows a normal route and a burst route (Chen et al., "Engineering Traffic Uncertainty in the OpenFlow Data Plane", IV-C; DUCE).
/// docs/bursts.md explains the method.
/// </summary>
internal static class BurstRouting
{
    /// <param name="penalty">The factor by which the normal peak load may exceed the lowest.</param>
    public static double[][] Find(BurstProblem problem, double penalty, Effort effort)
    {
        if (problem.Commodities.All(commodity => commodity.Part < 0))
        {
            return problem.Start;
        }

        var (found, goal) = Protect(problem, Balance(problem, problem.Start, effort), penalty, effort);
        if (problem.Commodities.Any(commodity => commodity.IsWhole))
        {
            var pinned = WholeFlows.Pin(problem);
            var rounded = Balance(pinned, WholeFlows.Round(problem, found, goal), effort);

            // Failing all else, unsplittable flows stay where the allocator found room for them.
            var balanced = rounded.FullestRoom <= LoadSearch.Blur ? rounded : Balance(pinned, problem.Start, effort);
            (found, goal) = Protect(pinned, balanced, penalty, effort);
        }

        found = new(problem, TunnelSharing.Apply(problem, found, goal.Preferences!.CalmLoad));
        return RouteKeeping.Restore(problem, found, goal) ?? found.Routing;
    }

    /// <summary>The lowest normal peak load: the paper's program (1).</summary>
    private static RoutedLoads Balance(BurstProblem problem, double[][] start, Effort effort) =>
        new LoadSearch(problem with { Together = 0 }, new(double.PositiveInfinity), effort).Improve(start);

    /// <summary>The lowest worst case, by the paper's program (8), and then the routing that is to be preferred among its optima.</summary>
    private static (RoutedLoads Found, LoadGoal Goal) Protect(BurstProblem problem, RoutedLoads balanced, double penalty, Effort effort)
    {
        effort.Progress?.Report(0.1);
        var goal = new LoadGoal(penalty * balanced.NormalPeak);
        var lowest = new LoadSearch(problem, goal, effort).Improve(balanced.Routing);

        effort.Progress?.Report(0.4);
        goal = new(Math.Max(goal.NormalLimit, lowest.NormalPeak), new(problem, lowest.WorstPeak));
        return (new LoadSearch(problem, goal, effort).Improve(lowest.Routing), goal);
    }
}
