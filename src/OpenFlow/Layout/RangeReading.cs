using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Reads a flow's split back from the rules of its address ranges, also when a change has stopped halfway.</summary>
internal static class RangeReading
{
    /// <summary>
    /// A tunnel's weight is the most ranges that it has in any prefix. If a range has no rule, or the prefixes are divided differently,
    /// no weights tell where the traffic goes, and the rule also has <see cref="Bucket.Nowhere"/>.
    /// </summary>
    public static InstalledIngress? Of(InstalledTables tables, Site destination, TrafficClass trafficClass)
    {
        var layout = new RangeLayout(destination, trafficClass, tables.Device);
        var (rules, most) = (ImmutableArray.CreateBuilder<FlowEntry>(), new Dictionary<FirstHop, int>());
        foreach (var ranges in layout.Prefixes)
        {
            var counts = new Dictionary<FirstHop, int>();
            foreach (var range in ranges)
            {
                if (layout.HopOf(range, tables) is { } hop)
                {
                    rules.Add(layout.RuleFor(range, hop));
                    most[hop] = Math.Max(most.GetValueOrDefault(hop), counts[hop] = counts.GetValueOrDefault(hop) + 1);
                }
            }
        }

        if (rules.Count == 0)
        {
            return null;
        }

        var (missing, agree) = ((destination.Prefixes.Length * layout.Count) - rules.Count, most.Values.Sum() == layout.Count);

        // Counts that add up to a power of two have no other common divisor.
        var shift = agree ? most.Values.Min(int.TrailingZeroCount) : 0;
        ImmutableArray<Bucket> buckets = [.. most.OrderBy(hop => (hop.Key.Label, hop.Key.Port))
            .Select(hop => new Bucket(hop.Key.Label, hop.Key.Port, (ushort)(hop.Value >> shift)))];
        var rule = new IngressRule(destination.Name, trafficClass, agree && missing == 0 ? buckets : buckets.Add(Bucket.Nowhere));
        return new(rule, destination, null, rules.ToImmutable(), missing) { Completion = agree ? rule with { Buckets = buckets } : null };
    }
}
