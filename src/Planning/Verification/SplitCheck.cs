using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Checks how one flow is divided among its tunnels, in a plan or in a stage.</summary>
internal static class SplitCheck
{
    /// <param name="where">Follows the flow's name in a fault, such as " in stage 2".</param>
    public static void Run(Flow flow, double rateMbps, ImmutableArray<Tunnel> tunnels, string where, List<string> faults)
    {
        var sumMbps = 0.0;
        Route? used = null;
        var isSplit = false;
        foreach (var (route, tunnelMbps) in tunnels)
        {
            sumMbps += tunnelMbps;
            if (!Quantities.IsAmount(tunnelMbps))
            {
                faults.Add($"Flow {flow.Name}{where} has {tunnelMbps} Mbps on tunnel [{route}]; a rate must be finite and not negative.");
            }
            else if (!flow.Splittable && tunnelMbps > Quantities.NegligibleMbps)
            {
                isSplit |= !route.Equals(used ??= route);
            }
        }

        if (!Quantities.IsAmount(rateMbps))
        {
            faults.Add($"Flow {flow.Name}{where} has {rateMbps} Mbps; a rate must be finite and not negative.");
        }
        else if (double.IsFinite(sumMbps) && !Quantities.SameRate(sumMbps, rateMbps))
        {
            faults.Add($"The tunnels of flow {flow.Name}{where} add up to {sumMbps:0.######} Mbps, not to {rateMbps:0.######} Mbps.");
        }

        if (isSplit)
        {
            faults.Add($"Flow {flow.Name}{where} is unsplittable, yet uses more than one tunnel.");
        }
    }

    /// <summary>A rate that <see cref="Run"/> has reported counts as nothing, so that it cannot hide another flow's load.</summary>
    public static double Countable(double rateMbps) => Quantities.IsAmount(rateMbps) ? rateMbps : 0;
}
