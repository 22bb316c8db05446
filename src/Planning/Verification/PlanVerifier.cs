using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Checks a plan. It shares no code with the allocators, so that their mistakes are not its own.</summary>
public static class PlanVerifier
{
    /// <exception cref="ArgumentException">A limit is out of range.</exception>
    public static Verdict Check(Plan plan, SafetyLimits limits)
    {
        limits.ThrowIfInvalid();
        var faults = new List<string>();
        var links = new LinkTable(plan.Links, [], limits, faults);
        var loads = new LoadTally(links);
        var names = new HashSet<string>(plan.Flows.Length);
        foreach (var (flow, rateMbps, tunnels) in plan.Flows)
        {
            if (!names.Add(flow.Name))
            {
                faults.Add($"Flow {flow.Name} is listed twice.");
            }

            CheckDemand(flow, rateMbps, faults);
            SplitCheck.Run(flow, rateMbps, tunnels, "", faults);
            foreach (var tunnel in tunnels)
            {
                loads.Add(links.Walk(flow, tunnel.Route, out var defect), flow.Class, SplitCheck.Countable(tunnel.RateMbps));
                if (defect is not null)
                {
                    faults.Add($"Tunnel [{tunnel.Route}] of flow {flow.Name} {defect}.");
                }
            }
        }

        faults.AddRange(loads.Overloads(1, 1 - limits.Scratch).Select(overload => $"In the plan, {overload}."));
        BurstCheck.Run(plan, links, faults);
        faults.AddRange(TableCheck.OfPlan(plan, links, limits));
        return new([.. faults], loads.PeakLoad, loads.ProtectedPeakLoad);
    }

    private static void CheckDemand(Flow flow, double rateMbps, List<string> faults)
    {
        if (!Quantities.IsAmount(flow.DemandMbps))
        {
            faults.Add($"Flow {flow.Name} asks for {flow.DemandMbps} Mbps; a demand must be finite and not negative.");
        }
        else if (rateMbps > (flow.DemandMbps * (1 + Quantities.Tolerance)) + Quantities.NegligibleMbps)
        {
            faults.Add($"Flow {flow.Name} gets {rateMbps:0.######} Mbps, more than its demand of {flow.DemandMbps:0.######} Mbps.");
        }
    }
}
