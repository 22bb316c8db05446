using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Checks peaks and burst shares, and works out again the peak loads that a plan states.</summary>
internal static class BurstCheck
{
    public static void Run(Plan plan, LinkTable links, List<string> faults)
    {
        foreach (var (flow, _, tunnels) in plan.Flows)
        {
            if ((FaultOfRates(flow) ?? FaultOfShares(flow, tunnels, plan.Bursts is not null)) is { } fault)
            {
                faults.Add($"Flow {flow.Name} {fault}.");
            }
        }

        if (plan.Bursts is not { } stated)
        {
            return;
        }

        if (!Quantities.IsAmount(stated.Together))
        {
            faults.Add($"The plan is for {stated.Together} bursts; their number must be finite and not negative.");
            return;
        }

        var (normal, burst) = Recompute(plan, links, stated.Together);
        Compare("normal", stated.NormalPeakLoad, normal);
        Compare("burst", stated.BurstPeakLoad, burst);

        void Compare(string kind, double claimed, double found)
        {
            if (!(Math.Abs(claimed - found) <= Quantities.Tolerance * Math.Max(1, found)))
            {
                faults.Add($"The plan states a {kind} peak load of {claimed:0.######}, and reaches {found:0.######}.");
            }
        }
    }

    private static string? FaultOfRates(Flow flow) =>
        flow.PeakMbps is { } peak && (!double.IsFinite(peak) || (peak < flow.DemandMbps && !Quantities.SameRate(peak, flow.DemandMbps)))
            ? $"has a peak of {peak} Mbps; a peak must be finite and at least the demand"
        : !Quantities.IsAmount(flow.MarginMbps) ? $"has a margin of {flow.MarginMbps} Mbps; a margin must be finite and not negative"
        : null;

    private static string? FaultOfShares(Flow flow, ImmutableArray<Tunnel> tunnels, bool isForBursts)
    {
        var total = 0.0;
        foreach (var tunnel in tunnels)
        {
            total += tunnel.BurstShare;
            if (!Quantities.IsAmount(tunnel.BurstShare))
            {
                return $"has a burst share of {tunnel.BurstShare} on tunnel [{tunnel.Route}]; a share must be from 0 to 1";
            }
        }

        if (total == 0 && (!isForBursts || flow.PeakMbps is null || tunnels.IsEmpty))
        {
            return null;
        }

        var used = tunnels.Where(tunnel => tunnel.BurstShare > 0 || tunnel.RateMbps > Quantities.NegligibleMbps);
        return Math.Abs(total - 1) > Quantities.Tolerance ? $"has burst shares that add up to {total:0.######}, not to 1"
            : !flow.Splittable && used.DistinctBy(tunnel => tunnel.Route).Count() > 1 ? "is unsplittable, yet bursts on another tunnel"
            : null;
    }

    private static (double Normal, double Burst) Recompute(Plan plan, LinkTable links, double together)
    {
        var lowest = plan.Flows.Where(planned => planned.Flow.PeakMbps is not null).Max(planned => (TrafficClass?)planned.Flow.Class);
        var (normalMbps, risesMbps) = (new double[links.Count], new Dictionary<(int Link, int Flow), double>());
        foreach (var (index, (flow, rateMbps, tunnels)) in plan.Flows.Index().Where(row => !(row.Item.Flow.Class > lowest)))
        {
            var riseMbps = SplitCheck.Countable((flow.PeakMbps ?? 0) - rateMbps);
            foreach (var tunnel in tunnels)
            {
                foreach (var link in links.Walk(flow, tunnel.Route, out _))
                {
                    normalMbps[link] += SplitCheck.Countable(tunnel.RateMbps);
                    risesMbps[(link, index)] = risesMbps.GetValueOrDefault((link, index)) + (riseMbps * tunnel.BurstShare);
                }
            }
        }

        double[] worstMbps = [.. normalMbps];
        foreach (var rises in risesMbps.GroupBy(rise => rise.Key.Link, rise => rise.Value))
        {
            worstMbps[rises.Key] += rises.OrderDescending().Select((mbps, rank) => mbps * Math.Clamp(together - rank, 0, 1)).Sum();
        }

        return (Peak(normalMbps), Peak(worstMbps));

        double Peak(double[] mbps) => Enumerable.Range(0, links.Count).Where(link => links[link].CapacityMbps > 0)
            .Select(link => mbps[link] / links[link].CapacityMbps).DefaultIfEmpty().Max();
    }
}
