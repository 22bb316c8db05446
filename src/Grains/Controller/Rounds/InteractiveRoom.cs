using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// Interactive traffic obeys nobody, so while it moves it may be at either of its two estimates. It is counted at the larger as far
/// as the links have room beyond what a plan fills.
/// </summary>
internal static class InteractiveRoom
{
    /// <summary>Raises the interactive flows of <paramref name="ratesMbps"/> towards <paramref name="wantedMbps"/>.</summary>
    /// <param name="plan">The parts of all flows, at <paramref name="ratesMbps"/>.</param>
    /// <param name="protectedBound">How far interactive and elastic traffic may fill a link.</param>
    /// <param name="totalBound">The same for all traffic.</param>
    public static Dictionary<FlowKey, double> Widen(
        SwitchParts parts,
        Plan plan,
        IReadOnlyDictionary<FlowKey, double> ratesMbps,
        IReadOnlyDictionary<FlowKey, double> wantedMbps,
        double protectedBound,
        double totalBound)
    {
        // A flow that sends nothing has no split to go by.
        var growth = ratesMbps.Where(flow => flow.Key.Class == TrafficClass.Interactive && flow.Value > 0)
            .ToDictionary(flow => flow.Key, flow => Math.Max(0, wantedMbps.GetValueOrDefault(flow.Key) - flow.Value));
        PlannedFlow[] extra =
            [.. parts.At(plan, growth).Flows.Where(planned => growth.GetValueOrDefault(parts.SiteKey(planned.Flow)) > 0)];
        var (asked, all) = (extra.LoadsMbps(), plan.Flows.LoadsMbps());
        var guarded = plan.Flows.Where(planned => planned.Flow.Class != TrafficClass.Background).LoadsMbps();
        var factors = plan.Links.Where(link => link.CapacityMbps > 0 && asked.ContainsKey(link.Name)).ToDictionary(
            link => link.Name,
            link => Math.Min(
                (link.CapacityMbps * protectedBound) - guarded.GetValueOrDefault(link.Name),
                (link.CapacityMbps * totalBound) - all.GetValueOrDefault(link.Name)) / asked[link.Name]);

        var widened = ratesMbps.ToDictionary();
        foreach (var flow in extra.GroupBy(planned => parts.SiteKey(planned.Flow)))
        {
            var factor = flow.SelectMany(planned => planned.Tunnels).Where(tunnel => tunnel.RateMbps > 0)
                .SelectMany(tunnel => tunnel.Route.Links).Select(link => factors.GetValueOrDefault(link, 1)).DefaultIfEmpty(0).Min();
            widened[flow.Key] = factor >= 1 ? wantedMbps[flow.Key] : ratesMbps[flow.Key] + (growth[flow.Key] * Math.Max(0, factor));
        }

        return widened;
    }
}
