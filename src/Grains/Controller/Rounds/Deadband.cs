using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// Leaves the tables alone when they are as good as a new plan. Without this, noise in a measurement, or a new controller that allocates
/// from nothing, would rewrite weights in their last digits.
/// </summary>
internal static class Deadband
{
    private const double Width = 0.01;

    /// <summary>
    /// In a steady network a controller rests on its last plan, but its successor must allocate again. Two runs can differ by a few percent
    /// for a flow, mostly in background, which gets what the rounding of other classes leaves.
    /// </summary>
    private const double InheritedWidth = 0.05;

    /// <summary>The plan on the splits that are installed, or null if that costs any flow's rate, or the mean latency, over 1%.</summary>
    /// <param name="installed">At the plan's rates.</param>
    /// <param name="isInherited">The splits are an earlier controller's, and may cost a flow's rate 5%.</param>
    public static Plan? Keep(Plan plan, IEnumerable<PlannedFlow> installed, double scratch, bool isInherited = false)
    {
        var links = plan.Links.Where(link => link.CapacityMbps > 0).ToDictionary(link => link.Name);
        var whole = installed.Where(held => held.Tunnels.All(tunnel => tunnel.Route.Links.All(links.ContainsKey)))
            .ToDictionary(held => held.Flow.Key);
        if (plan.Flows.Any(planned => planned.RateMbps > 0 && !whole.ContainsKey(planned.Flow.Key)))
        {
            return null;
        }

        var kept = plan with { Flows = [.. plan.Flows.Select(AsInstalled)] };
        double[] ratesMbps = [.. ScratchRoom.RatesMbps(kept, scratch, BurstHeadroom.Of(kept, plan.Bursts?.Together))
            .Zip(plan.Flows, (mbps, planned) => Math.Min(mbps, planned.RateMbps))];
        return Delay(kept) <= Delay(plan) * (1 + Width)
            && ratesMbps.Zip(plan.Flows).All(row => row.First >= row.Second.RateMbps * (1 - (isInherited ? InheritedWidth : Width)))
            ? kept with { Flows = [.. kept.Flows.Zip(ratesMbps, (held, mbps) => held.At(mbps))] }
            : null;

        // A normal route and its burst route were chosen for each other.
        PlannedFlow AsInstalled(PlannedFlow planned) =>
            planned.RateMbps > 0 && !planned.HasBurstRoute() ? whole[planned.Flow.Key] : planned;

        double Delay(Plan of) => of.Flows.SelectMany(planned => planned.Tunnels).Where(tunnel => tunnel.RateMbps > 0)
            .Sum(tunnel => tunnel.RateMbps * tunnel.Route.Links.Sum(link => links[link].LatencyMs));
    }
}
