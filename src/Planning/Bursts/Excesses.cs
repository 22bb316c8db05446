using SwanOrleans.Model;

namespace SwanOrleans.Planning.Bursts;

/// <summary>Where a plan sends the traffic that flows add to their rates.</summary>
internal static class Excesses
{
    /// <summary>A flow with a peak and no burst route of its own bursts on its normal route.</summary>
    public static PlannedFlow WithBurstRoute(PlannedFlow planned) => planned.Flow.PeakMbps is null || planned.HasBurstRoute()
        ? planned
        : planned with
        {
            // The routers of an expanded site split even an unsplittable flow over its switches.
            Flow = planned.Tunnels.Length > 1 ? planned.Flow with { Splittable = true } : planned.Flow,
            Tunnels = [.. planned.Tunnels.Select(tunnel => tunnel with { BurstShare = NormalShare(planned, tunnel) })],
        };

    /// <summary>A margin follows the flow's split. Of a flow at rate 0, all traffic is a burst.</summary>
    public static IEnumerable<(string Link, double Mbps)> OfMargin(PlannedFlow planned) =>
        Along(planned, planned.Flow.MarginMbps, planned.RateMbps == 0 && planned.HasBurstRoute());

    public static IEnumerable<(string Link, double Mbps)> OfBurst(PlannedFlow planned) =>
        Along(planned, planned.BurstMbps, planned.HasBurstRoute());

    /// <summary>By link, the most that some sources of bursts can add together.</summary>
    public static Dictionary<string, double> WorstMbps(IEnumerable<IEnumerable<PlannedFlow>> sources, double together) => sources
        .SelectMany(flows => flows.SelectMany(OfBurst).AggregateBy(hop => hop.Link, 0.0, (sum, hop) => sum + hop.Mbps))
        .GroupBy(burst => burst.Key, burst => burst.Value)
        .ToDictionary(link => link.Key, link => SumOfLargest(link.OrderDescending(), together));

    /// <summary>The sum of the first few, where a fraction of <paramref name="count"/> takes that part of the next.</summary>
    public static double SumOfLargest(IEnumerable<double> descending, double count) =>
        descending.TakeWhile((_, rank) => rank < count).Select((mbps, rank) => mbps * Math.Min(1, count - rank)).Sum();

    private static double NormalShare(PlannedFlow planned, Tunnel tunnel) =>
        planned.RateMbps > 0 ? tunnel.RateMbps / planned.Tunnels.Sum(other => other.RateMbps) : 1.0 / planned.Tunnels.Length;

    private static IEnumerable<(string Link, double Mbps)> Along(PlannedFlow planned, double mbps, bool isBurstRoute) =>
        from tunnel in planned.Tunnels
        let tunnelMbps = mbps * (isBurstRoute ? tunnel.BurstShare : NormalShare(planned, tunnel))
        where tunnelMbps > 0
        from link in tunnel.Route.Links
        select (link, tunnelMbps);
}
