using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>
/// Chooses whose rates to lower to break a deadlock (Dionysus, Algorithm 5). It frees one resource, just far enough for one waiting
/// move, at the cost of the lowest class that can do it. If that is not enough, the deadlock is found again.
/// </summary>
internal static class RateLimits
{
    /// <summary>The paper's k*.</summary>
    public const int MostFlows = 5;

    /// <returns>Nothing if it is better to wait for a flow that is busy.</returns>
    public static Cut[] For(Deadlock deadlock)
    {
        var wanted = deadlock.Flows.SelectMany(flow => flow.Blockers).ToLookup(claim => claim.Resource, claim => claim.Amount);
        var cuts = deadlock.Resources.Where(wanted.Contains)
            .Select(resource => resource.IsTable ? ForTable(resource) : ForLink(resource, wanted[resource].Max() - resource.Free))
            .Where(choice => choice.Length > 0).MinBy(Cost) ?? [];

        // Hosts do not ask before they send interactive traffic, so any other flow that could stand in is worth waiting for.
        var canWait = Array.Exists(cuts, cut => cut.Flow.Flow.Class == TrafficClass.Interactive && cut.Flow.RateMbps > 0)
            && deadlock.Resources.Exists(gauge => gauge.Users.Exists(flow =>
                flow.IsBusy && flow.Flow.Class != TrafficClass.Interactive
                && flow.NextMbps > 0 && Array.Exists(flow.Legs, leg => leg.Next > 0 && leg.Crosses(gauge))));
        return canWait ? [] : cuts;
    }

    private static (int Priority, double LostMbps) Cost(Cut[] cuts) => (
        cuts.Max(cut => cut.Flow.RateMbps > 0 ? TrafficClass.Background - cut.Flow.Flow.Class : -1),
        cuts.Sum(cut => cut.Flow.RateMbps - cut.RateMbps));

    /// <summary>Within a class, flows that are leaving the link come first: they then also need less where they are going.</summary>
    private static Cut[] ForLink(Resource gauge, double shortMbps)
    {
        var users = gauge.Users.Where(flow => !flow.IsBusy && flow.RateMbps > 0).Select(flow => (Flow: flow, Share: flow.ShareOn(gauge)))
            .Where(user => user.Share > 0).OrderByDescending(user => user.Flow.Flow.Class)
            .ThenByDescending(user => user.Flow.Leaves(gauge)).ThenByDescending(user => user.Share * user.Flow.RateMbps);
        var cuts = new List<Cut>();
        foreach (var (flow, share) in users.Take(MostFlows))
        {
            if (shortMbps <= 0 || (cuts.Count > 0 && flow.Flow.Class != cuts[0].Flow.Flow.Class))
            {
                break;
            }

            var cutMbps = Math.Max((shortMbps + (2 * gauge.Tolerance)) / share, SplitChoice.SmallestMove * flow.FinalMbps);
            var rateMbps = flow.RateMbps - cutMbps < SplitChoice.SmallestMove * flow.FinalMbps ? 0 : flow.RateMbps - cutMbps;
            cuts.Add(new(flow, rateMbps, Evicts: false));
            shortMbps -= (flow.RateMbps - rateMbps) * share;
        }

        return [.. cuts];
    }

    /// <summary>Entries come free only when every flow has left a set of rules.</summary>
    private static Cut[] ForTable(Resource table) => table.Leavers
        .SelectMany(flow => flow.OldRules.Where(rules => Array.Exists(rules.Entries, claim => claim.Resource == table))
            .Select(rules => rules.Holders.DefaultIfEmpty(flow).Take(MostFlows)))
        .Select(holders => holders.Select(holder => new Cut(holder, 0, Evicts: true)).ToArray())
        .MinBy(Cost) ?? [];

    /// <param name="Evicts">True if the flow then gives up its tunnels.</param>
    public readonly record struct Cut(Mover Flow, double RateMbps, bool Evicts);
}
