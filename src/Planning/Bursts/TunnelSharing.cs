namespace SwanOrleans.Planning.Bursts;

/// <summary>Saves tunnels: a burst follows its flow's normal route wherever that adds to the worst case of no busy link.</summary>
internal static class TunnelSharing
{
    /// <param name="calmLoad">The worst-case load that any link may be brought up to.</param>
    public static double[][] Apply(BurstProblem problem, RoutedLoads found, double calmLoad)
    {
        double[][] routing = [.. found.Routing];
        var spareMbps = new double[problem.LinkCount];
        Array.ForEach(problem.Links, link => spareMbps[link] = Math.Max(0, calmLoad - found.Worst(link)) * problem.CapacityMbps[link]);
        var flowMbps = problem.Commodities.AggregateBy(part => part.Flow, 0.0, (sum, part) => sum + part.BurstMbps).ToDictionary();
        for (var index = 1; index < routing.Length; index++)
        {
            var (normal, burst) = (problem.Commodities[index - 1], problem.Commodities[index]);
            var path = Array.IndexOf(routing[index - 1], 1);
            if (burst.Part < 0 || burst.Part != normal.Part || path < 0 || normal.Choices[path].Paths.Length > 1
                || (burst.Earlier is { } earlier && routing[index][earlier] == 1) || routing[index][path] == 1)
            {
                continue;
            }

            // The flow's other parts may cross the same links.
            var added = Array.ConvertAll(
                burst.Choices[path].Hops, hop => (hop.Link, Mbps: Math.Max(0, flowMbps[burst.Flow] - found.HiddenMbps(hop.Link))));
            if (added.All(hop => hop.Mbps <= spareMbps[hop.Link]))
            {
                Array.ForEach(added, hop => spareMbps[hop.Link] -= hop.Mbps);
                routing[index] = burst.AllOn(path);
            }
        }

        return routing;
    }
}
