namespace SwanOrleans.Planning.Bursts;

/// <summary>Keeps the previous plan's routes while they are nearly as good as the best, so that noise rewrites no switch.</summary>
internal static class RouteKeeping
{
    private const double PeakSlack = 1.02;
    private const double CostSlack = 1.05;
    private const double RoomSlack = 1 + 1e-9;

    // A link is idle well short of any limit, so that noise does not make it so.
    private const double IdleShare = 0.9;

    /// <returns>Null if they must change.</returns>
    public static double[][]? Restore(BurstProblem problem, RoutedLoads best, LoadGoal goal)
    {
        var kept = new RoutedLoads(problem, [.. problem.Commodities.Zip(best.Routing, (commodity, shares) =>
            commodity.Earlier is { } earlier && !IsNeedlessDetour(commodity, earlier, shares) ? commodity.AllOn(earlier) : shares)]);
        return kept.FullestRoom <= RoomSlack && goal.Allows(kept, PeakSlack) && goal.CostOf(kept) <= CostSlack * goal.CostOf(best)
            ? kept.Routing
            : null;

        // A small flow hardly shows in the total cost, and would otherwise stay on a detour long after its cause has gone.
        bool IsNeedlessDetour(Commodity commodity, int earlier, double[] shares) =>
            shares[0] == 1
            && !Preferences.IsAboutAsShort(commodity.Choices[earlier], commodity.Choices[0])
            && commodity.Choices[0].Hops.All(hop => IsIdle(hop.Link));

        bool IsIdle(int link) =>
            best.Worst(link) < IdleShare * goal.Preferences!.CalmLoad
            && best.Normal(link) < IdleShare * goal.NormalLimit
            && best.RoomTaken(link) < IdleShare;
    }
}
