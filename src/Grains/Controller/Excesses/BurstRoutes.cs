using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>
/// The burst routes of a plan, as the switches should hold them (DUCE IV-D). They have labels of their own and carry only what is past
/// the estimate, so the update of normal routes need not know of them.
/// </summary>
internal static class BurstRoutes
{
    /// <summary>Splits that differ by less than this on every tunnel are not worth telling apart.</summary>
    private const double SameShare = 0.02;

    /// <summary>The same for a meter's rate, as a part of it.</summary>
    private const double SameRate = 0.01;

    /// <summary>The plan without what only bursts use.</summary>
    public static Plan Normal(Plan plan, SiteView sites) => plan.Bursts is null ? plan : plan with
    {
        Flows = [.. plan.Flows.Select(planned =>
            planned.HasBurstRoute() ? planned with { Tunnels = NormalTunnels(planned, sites) } : planned)],
        Bursts = null,
    };

    /// <summary>The plan with the peak loads of the rates and splits that it has now.</summary>
    public static Plan Restated(Plan plan) => plan.Bursts is { } stated ? plan with { Bursts = PeakLoads.Of(plan, stated.Together) } : plan;

    /// <summary>Largest burst first. A burst that would take its normal route anyway needs nothing.</summary>
    /// <param name="view">With the round's normal routes in place.</param>
    public static IEnumerable<WantedExcess> Wanted(RoundPlan round, NetworkView view)
    {
        var sites = round.Pinned.Remaining;
        var installed = view.FlowsEntering(sites);
        var bursting = round.Plan.Flows
            .Where(planned => planned.HasBurstRoute() && installed.GetValueOrDefault(planned.Flow.Key)?.AreWhole == true)
            .OrderByDescending(planned => planned.BurstMbps);
        foreach (var planned in bursting)
        {
            var shares = planned.Tunnels.Select(tunnel => new Tunnel(tunnel.Route, tunnel.BurstShare)).Where(tunnel => tunnel.RateMbps > 0);
            var parts = sites.Spread(new Plan(sites.Links, [new(planned.Flow, 1, [.. shares])])).Flows;
            foreach (var (part, normal) in parts.Join(
                installed[planned.Flow.Key].Parts, part => part.Flow.Key, normal => normal.Key, (part, normal) => (part.At(1), normal)))
            {
                if (view.Network.FindSwitch(normal.Key.Source)!.Ranges is null && !IsSame(part.Tunnels, normal.Shares))
                {
                    yield return For(part, planned.RateMbps / parts.Length, normal, view);
                }
            }
        }
    }

    /// <summary>By flow between sites, the normal rate above which its hosts must mark, because a switch cannot.</summary>
    public static Dictionary<FlowKey, double> MarkedByHosts(Plan plan, NetworkView view)
    {
        var unmetered = view.FlowsWith(excess => excess.Meters.IsEmpty);
        return plan.Flows.Where(planned => unmetered.Contains(planned.Flow.Key))
            .ToDictionary(planned => planned.Flow.Key, planned => planned.RateMbps);
    }

    private static WantedExcess For(PlannedFlow part, double normalMbps, InstalledFlow held, NetworkView view)
    {
        var rateKbps = WantedExcess.Kbps(normalMbps);
        var meter = view.RuleOf(held.Key)?.Excess?.Meters is [var set] && Math.Abs((double)set.RateKbps - rateKbps) <= SameRate * rateKbps
            ? set
            : new RateMeter(rateKbps, []);
        var stays = held.BurstShares.Select(tunnel => tunnel.Route).ToHashSet().IsSubsetOf(part.Tunnels.Select(tunnel => tunnel.Route))
            && IsSame(part.Tunnels, held.BurstShares);
        return new(
            held.Key,
            view.Reports[held.Key.Source].Metering == Metering.Remark ? [meter] : [],
            stays ? [.. held.BurstShares.Select(tunnel => new Tunnel(tunnel.Route, tunnel.Share))] : part.Tunnels);
    }

    private static bool IsSame(ImmutableArray<Tunnel> wanted, ImmutableArray<(Route Route, double Share)> held) => !held.IsEmpty && wanted
        .Select(tunnel => (tunnel.Route, Share: -tunnel.RateMbps)).Concat(held)
        .AggregateBy(tunnel => tunnel.Route, 0.0, (sum, tunnel) => sum + tunnel.Share).All(gap => Math.Abs(gap.Value) < SameShare);

    /// <summary>A flow that sends nothing keeps one tunnel, idle. At an expanded site that is one from each switch.</summary>
    private static ImmutableArray<Tunnel> NormalTunnels(PlannedFlow planned, SiteView sites) => [.. (planned.RateMbps > 0
            ? planned.Tunnels.Where(tunnel => tunnel.RateMbps > 0)
            : planned.Tunnels.DistinctBy(tunnel => sites.IsExpanded(planned.Flow.Source) ? tunnel.Route.Links[0] : null))
        .Select(tunnel => tunnel with { BurstShare = 0 })];
}
