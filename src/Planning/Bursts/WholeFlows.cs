namespace SwanOrleans.Planning.Bursts;

/// <summary>Puts unsplittable flows, which a linear program may divide, on one path each. This is a heuristic.</summary>
internal static class WholeFlows
{
    /// <summary>Largest first, each divided flow takes the one of its paths that fits best.</summary>
    public static double[][] Round(BurstProblem problem, RoutedLoads relaxed, LoadGoal goal)
    {
        double[][] routing = [.. relaxed.Routing];
        foreach (var (index, commodity) in problem.Commodities.Index()
            .Where(row => row.Item.IsWhole && routing[row.Index].Max() < 1)
            .OrderByDescending(row => row.Item.InflatedMbps + row.Item.BurstMbps))
        {
            var used = routing[index].Index().Where(share => share.Item > 0).Select(share => commodity.AllOn(share.Index));
            routing[index] = used.MinBy(shares =>
            {
                routing[index] = shares;
                var loads = new RoutedLoads(problem, routing);
                return (Math.Max(loads.FullestRoom, LoadSearch.Blur), Math.Round(loads.WorstPeak, 9), goal.CostOf(loads));
            })!;
        }

        return routing;
    }

    /// <summary>The problem in which they keep the paths that they start on.</summary>
    public static BurstProblem Pin(BurstProblem problem) => problem with
    {
        Commodities = [.. problem.Commodities.Select(commodity => commodity with { IsPinned = commodity.IsWhole })],
    };
}
