using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>What an update costs, by the measures of section 7.3 of the paper. They are means where there were several draws.</summary>
/// <param name="CongestedFlows">Those that cross a link in a step in which it may be over its capacity.</param>
/// <param name="Stages">Those between the two plans.</param>
internal sealed record Cost(double PeakLoad, double RuleOperations, double CongestedFlows, double Stages)
{
    // The solvers fill a link only to a few digits.
    private const double Full = 1 + 1e-4;

    public static Cost Of(StagedUpdate update, ImmutableArray<Link> links)
    {
        var capacitiesMbps = links.ToDictionary(link => link.Name, link => link.CapacityMbps);
        var (operations, congested) = (0, new HashSet<string>());
        foreach (var (before, after) in update.Stages.Zip(update.Stages.Skip(1)))
        {
            var moves = before.Flows.Zip(after.Flows).ToList();
            operations += moves.Sum(move => Operations(move.First.Tunnels, move.Second.Tunnels));
            var uses = moves.SelectMany(move => Larger(move.First, move.Second).SelectMany(
                tunnel => tunnel.Route.Links, (tunnel, link) => (Flow: move.First.Name, Link: link, tunnel.RateMbps)));
            var overloaded = uses.GroupBy(use => use.Link).Where(link => link.Sum(use => use.RateMbps) > Full * capacitiesMbps[link.Key]);
            congested.UnionWith(overloaded.SelectMany(link => link, (_, use) => use.Flow));
        }

        return new(update.PeakLoad, operations, congested.Count, update.Steps - 1);
    }

    public static Cost Mean(IReadOnlyList<Cost> costs) => new(
        costs.Average(cost => cost.PeakLoad),
        costs.Average(cost => cost.RuleOperations),
        costs.Average(cost => cost.CongestedFlows),
        costs.Average(cost => cost.Stages));

    /// <summary>One at the ingress, and one at each later switch of a path that the flow takes up or leaves (Algorithm 6).</summary>
    private static int Operations(ImmutableArray<Tunnel> before, ImmutableArray<Tunnel> after)
    {
        if (before.Length == after.Length && before.Zip(after).All(pair => IsSame(pair.First, pair.Second)))
        {
            return 0;
        }

        var routes = before.Select(tunnel => tunnel.Route).ToHashSet();
        routes.SymmetricExceptWith(after.Select(tunnel => tunnel.Route));
        return 1 + routes.Sum(route => route.Links.Length);
    }

    private static bool IsSame(Tunnel one, Tunnel other) =>
        one.Route.Equals(other.Route) && Math.Abs(one.RateMbps - other.RateMbps) <= 1e-9 * one.RateMbps;

    private static IEnumerable<Tunnel> Larger(FlowSplit before, FlowSplit after) => ReferenceEquals(before, after)
        ? before.Tunnels
        : before.Tunnels.Concat(after.Tunnels).OrderByDescending(tunnel => tunnel.RateMbps).DistinctBy(tunnel => tunnel.Route);
}
