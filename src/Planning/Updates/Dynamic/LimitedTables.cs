using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>The tables that have a limit, as resources whose load counts from zero at the start.</summary>
internal sealed class LimitedTables(ScheduleRequest request)
{
    private readonly Dictionary<string, Resource> _tables =
        request.FreeEntries.ToDictionary(free => free.Key, free => new Resource(free.Key, isTable: true) { Limit = free.Value });

    public IEnumerable<Resource> All => _tables.Values;

    public ResourceClaim? At(string switchName, int entries) =>
        entries > 0 && _tables.TryGetValue(switchName, out var table) ? new ResourceClaim(table, entries) : null;

    /// <summary>One rule at each of the switches.</summary>
    public ResourceClaim[] ForRules(string[] switches) =>
        _tables.Count == 0 ? [] : [.. switches.Select(name => At(name, request.Costs.PerLabel)).OfType<ResourceClaim>()];

    /// <summary>Tells the tables what they will be asked for, and refuses a plan that they cannot hold in the end.</summary>
    public static void Expect(List<Mover> flows, List<RuleSet> ruleSets)
    {
        var (added, removed) = (new List<ResourceClaim>(), new List<ResourceClaim>());
        foreach (var rules in ruleSets.Where(rules => !rules.IsSettled))
        {
            (rules.IsWanted ? added : removed).AddRange(rules.Entries);
            RuleWork.AddNeed(rules, rules.IsWanted ? 1 : 0);
        }

        foreach (var flow in flows.Where(flow => !flow.HasFinalSplit))
        {
            if (flow.Entry is { } entry && (flow.Vanishes || !flow.HasIngressRule))
            {
                (flow.Vanishes ? removed : added).Add(entry);
                entry.Resource.MoveNeed += flow.Vanishes ? 0 : entry.Amount;
            }

            added.AddRange(flow.Hops?.VersionFor([.. flow.Legs.Select(leg => leg.Target)]).Entries ?? []);
            removed.AddRange(flow.Hops?.Current.Entries ?? []);
        }

        var freed = removed.ToLookup(claim => claim.Resource, claim => claim.Amount);
        foreach (var table in added.GroupBy(claim => claim.Resource, claim => claim.Amount))
        {
            if (table.Sum() - freed[table.Key].Sum() > table.Key.Limit)
            {
                throw new ArgumentException($"The new plan itself overfills the table of {table.Key.Name}.");
            }
        }
    }
}
