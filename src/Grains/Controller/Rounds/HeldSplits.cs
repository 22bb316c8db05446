using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// A site's switches round its split each in its own way. Added up between sites and spread again, their weights would round to
/// others, and a round that meant to keep them would rewrite them.
/// </summary>
internal static class HeldSplits
{
    /// <summary>Gives each part of a flow the split that its switch holds, where that is as near as a rounding can be.</summary>
    public static Plan Restore(Plan spread, IEnumerable<PlannedFlow> installed, Func<Flow, int> partsOf)
    {
        var held = installed.ToDictionary(part => part.Flow.Key);
        return spread with { Flows = [.. spread.Flows.Select(Restored)] };

        PlannedFlow Restored(PlannedFlow planned)
        {
            if (planned.RateMbps == 0 || held.GetValueOrDefault(planned.Flow.Key)?.At(planned.RateMbps) is not { } part)
            {
                return planned;
            }

            var reachMbps = planned.RateMbps * planned.Tunnels.Length / partsOf(planned.Flow);
            var heldMbps = part.Tunnels.ToDictionary(tunnel => tunnel.Route, tunnel => tunnel.RateMbps);
            return heldMbps.Count > 0 && !heldMbps.Keys.Except(planned.Tunnels.Select(tunnel => tunnel.Route)).Any()
                && planned.Tunnels.All(tunnel => Math.Abs(heldMbps.GetValueOrDefault(tunnel.Route) - tunnel.RateMbps) < reachMbps)
                ? planned with { Tunnels = part.Tunnels }
                : planned;
        }
    }
}
