using System.Runtime.CompilerServices;
using SwanOrleans.Model;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>A first guess at each link's level and toll. Making one also puts a first allocation in the routing.</summary>
/// <param name="Disturbance">The mean part by which a flow's rate is likely to change, from 0 to 1.</param>
internal sealed record StartingPoint(double[] Levels, double[] TollsMs, double Disturbance)
{
    public static StartingPoint Set(Routing routing, LevelRange range) =>
        routing.Problem is { StartMbps: { } rates, StartPrices: { } prices } ? Warm(routing, rates, prices, range.Lowest) : Cold(routing);

    // Max-min fairness on shortest paths. Links that it leaves empty start near the typical level too, since most will fill.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StartingPoint Cold(Routing routing)
    {
        var problem = routing.Problem;
        var tunnels = new CandidateRate[routing.Order.Length];
        for (var index = 0; index < tunnels.Length; index++)
        {
            var flow = routing.Order[index];
            tunnels[index] = new(flow, problem.FirstCandidate[flow], problem.DemandMbps[flow]);
        }

        routing.Set(tunnels);
        var levels = ProgressiveFill.Refill(routing, kept: 0);
        var logSum = 0.0;
        foreach (var flow in routing.Order)
        {
            logSum += Math.Log(routing.FlowMbps[flow] / problem.Weight[flow]);
        }

        var ceiling = 3 * Math.Exp(logSum / tunnels.Length);
        foreach (ref var level in levels.AsSpan())
        {
            level = Math.Min(level, ceiling);
        }

        return new(levels, new double[levels.Length], 1);
    }

    // Each flow keeps its split, at the rate that the old levels allow it. One that has lost its tunnels takes its shortest path.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StartingPoint Warm(Routing routing, double[] startMbps, LinkPrice[] prices, double lowestLevel)
    {
        var problem = routing.Problem;
        var (levels, tollsMs) = (new double[prices.Length], new double[prices.Length]);
        for (var link = 0; link < prices.Length; link++)
        {
            levels[link] = prices[link].FairRateMbps is > 0 and var level ? Math.Max(level, lowestLevel) : double.PositiveInfinity;
            tollsMs[link] = prices[link].TollMs;
        }

        var (tunnels, change) = (new List<CandidateRate>(routing.Order.Length + problem.LinkCount), 0.0);
        foreach (var flow in routing.Order)
        {
            var (first, end) = problem.CandidatesOf(flow);
            var (beforeMbps, heaviest) = (0.0, first);
            for (var candidate = first; candidate < end; candidate++)
            {
                beforeMbps += startMbps[candidate];
                heaviest = startMbps[candidate] > startMbps[heaviest] ? candidate : heaviest;
            }

            var mbps = problem.DemandMbps[flow];
            foreach (var link in problem.LinksOf(heaviest))
            {
                mbps = Math.Min(mbps, Math.Min(levels[link] * problem.Weight[flow], Math.Max(beforeMbps, problem.CapacityMbps[link])));
            }

            change += Math.Abs(mbps - beforeMbps) / Math.Max(mbps, beforeMbps);
            for (var candidate = first; candidate < end; candidate++)
            {
                if (startMbps[candidate] > 0 || candidate == heaviest)
                {
                    tunnels.Add(new(flow, candidate, beforeMbps > 0 ? mbps * (startMbps[candidate] / beforeMbps) : mbps / 2));
                }
            }
        }

        routing.Set(tunnels.ToArray());
        return new(levels, tollsMs, Math.Max(change / routing.Order.Length, Imbalance(routing, levels)));
    }

    // Capacity may have come or gone, under flows that look the same.
    private static double Imbalance(Routing routing, double[] levels)
    {
        var (sum, count) = (0.0, 0);
        for (var link = 0; link < levels.Length; link++)
        {
            var capacityMbps = routing.Problem.CapacityMbps[link];
            if (capacityMbps > 0 && (double.IsFinite(levels[link]) || routing.LoadMbps[link] > capacityMbps))
            {
                (sum, count) = (sum + Math.Min(1, Math.Abs((routing.LoadMbps[link] / capacityMbps) - 1)), count + 1);
            }
        }

        return sum / Math.Max(1, count);
    }
}
