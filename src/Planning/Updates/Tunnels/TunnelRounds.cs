using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Tunnels;

/// <summary>The plans by which one set of tunnels becomes another, or the reason why there are none.</summary>
/// <param name="Plans">The interim plans and then the new one. Empty if refused.</param>
public sealed record RoundsOutcome(ImmutableArray<Plan> Plans, string? Refusal);

/// <summary>
/// SWAN 4.3.2: changes the set of tunnels in rounds, when the tables cannot hold the old and the new together. The tunnels of each
/// plan fit beside those of the one before. If both ends leave a share λ of every table free, ceil(1/λ) - 1 rounds are enough.
/// </summary>
public static class TunnelRounds
{
    private const int MostRounds = 99;

    /// <param name="sizeOf">The size of the table at a node of the plans' links, or null for no limit.</param>
    /// <param name="scratch">The share of each link that interim plans keep free of interactive and elastic traffic.</param>
    /// <exception cref="ArgumentException">A plan is malformed, or the plans contradict each other.</exception>
    public static RoundsOutcome Plan(Plan from, Plan to, Func<string, int?> sizeOf, RuleCosts costs, double scratch)
    {
        var transition = TransitionBuilder.Build(from, to);
        var links = transition.Links.ToDictionary(link => link.Name);
        var (old, next) = (TableItem.Of(from, links, costs), TableItem.Of(to, links, costs));
        TableItem[] Only(List<TableItem> these, List<TableItem> others) => [.. these.ExceptBy(others.Select(i => i.Key), item => item.Key)];
        var (leaving, coming) = (Only(old, next), Only(next, old));
        var (leavingAt, comingAt, oldAt) = (Entries(leaving), Entries(coming), Entries(old));

        var tight = new Dictionary<string, TightTable>();
        foreach (var (node, added) in comingAt)
        {
            var removed = leavingAt.GetValueOrDefault(node);
            var taken = oldAt.GetValueOrDefault(node) + costs.Reserved.GetValueOrDefault(node);
            if (sizeOf(node) is { } size && taken + added > size)
            {
                var table = tight[node] = new(size - (taken - removed), removed, added);
                if (table.Stride <= 0 || table.Rounds > MostRounds)
                {
                    return new([], $"The rule table of {node} (size {size}) has too little room to change its tunnels: the old plan takes "
                        + $"{taken} entries and the new one {taken - removed + added}. Plan both with this limit on rules.");
                }
            }
        }

        HashSet<string> Served(HashSet<object> installed) =>
        [
            .. from.Flows.Concat(to.Flows).Where(planned => planned.Tunnels.Any(tunnel => installed.Contains(tunnel.Route)))
                .Select(planned => planned.Flow.Name),
        ];

        var plans = ImmutableArray.CreateBuilder<Plan>();
        var common = old.IntersectBy(next.Select(item => item.Key), item => item.Key).Select(item => item.Key).ToHashSet();
        var (arrived, kept) = (new List<TableItem>(), leaving.ToList());
        for (var round = 1; round < tight.Values.Select(table => table.Rounds).DefaultIfEmpty().Max(); round++)
        {
            HashSet<object> installed = [.. common, .. arrived.Select(item => item.Key)];
            arrived = Fitting(arrived.Concat(ByNeed(coming.Except(arrived), Served(installed))), tight, table => table.MayBeAdded(round));
            installed.UnionWith(arrived.Select(item => item.Key));
            kept = Fitting(ByNeed(kept, Served(installed)), tight, table => table.MayBeKept(round));
            installed.UnionWith(kept.Select(item => item.Key));
            plans.Add(InterimPlan.Of(transition, to, installed, scratch));
        }

        return new([.. plans, to], null);
    }

    private static Dictionary<string, int> Entries(IEnumerable<TableItem> items) =>
        items.SelectMany(item => item.Entries).AggregateBy(at => at.Node, 0, (sum, at) => sum + at.Count).ToDictionary();

    /// <summary>First a tunnel for each flow that is not yet <paramref name="served"/>, by class; then traffic per entry.</summary>
    private static IEnumerable<TableItem> ByNeed(IEnumerable<TableItem> items, HashSet<string> served)
    {
        TableItem[] ranked = [.. items.OrderByDescending(item => item.RateMbps / Math.Max(1, item.Entries.Length))];
        var lifelines = ranked.SelectMany(item => item.Users, (item, user) => (Item: item, User: user))
            .Where(use => !served.Contains(use.User.Name))
            .DistinctBy(use => use.User.Name)
            .OrderBy(use => TrafficClasses.ByPriority.IndexOf(use.User.Class));
        return lifelines.Select(use => use.Item).Union(ranked);
    }

    private static List<TableItem> Fitting(IEnumerable<TableItem> items, Dictionary<string, TightTable> tight, Func<TightTable, int> limit)
    {
        var room = tight.ToDictionary(table => table.Key, table => limit(table.Value));
        var chosen = new List<TableItem>();
        foreach (var item in items.Where(item => item.Entries.All(at => at.Count <= room.GetValueOrDefault(at.Node, int.MaxValue))))
        {
            chosen.Add(item);
            foreach (var (node, count) in item.Entries.Where(at => room.ContainsKey(at.Node)))
            {
                room[node] -= count;
            }
        }

        return chosen;
    }

    /// <summary>A table that cannot hold both plans, with the limits of SWAN's Theorem 4 as its proof has them.</summary>
    /// <param name="Room">Its size, less the entries that both plans need.</param>
    private readonly record struct TightTable(int Room, int Leaving, int Coming)
    {
        public int Stride => Room - Math.Max(Leaving, Coming);

        public int Rounds => (Coming + Stride - 1) / Stride;

        public int MayBeAdded(int round) => (int)Math.Min(Coming, (long)round * Stride);

        public int MayBeKept(int round) => Room - MayBeAdded(round + 1);
    }
}
