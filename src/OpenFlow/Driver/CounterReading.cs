using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Gives the counters of rules and groups to the flows that they belong to.</summary>
internal static class CounterReading
{
    /// <summary>A meter is counted at its rules: Open vSwitch clears a meter's own counters with each new rate, and not its age.</summary>
    public static ImmutableArray<IngressCounter> OfIngress(InstalledTables tables, IEnumerable<FlowStats> stats)
    {
        var byRule = stats.Where(rule => rule.Entry.TableId != TableLayout.LabelTable).ToLookup(rule => rule.Entry);
        return
        [
            .. from held in tables.Ingress.Values
               let meters = from row in held.Excess?.Meters ?? []
                            select new MeterCounter(row.Meter.Sources, Bytes(row.Rules), Age(row.Rules))
               select new IngressCounter(held.Rule.Destination, held.Rule.Class, Bytes(held.Rules), Age(held.Rules))
               {
                   Meters = [.. meters],
               },
        ];

        ulong Bytes(IEnumerable<FlowEntry> rules) => rules.SelectMany(rule => byRule[rule]).Aggregate(0UL, (sum, rule) => sum + rule.Bytes);
        TimeSpan Age(IEnumerable<FlowEntry> rules) => rules.SelectMany(rule => byRule[rule]).Max(rule => rule.Age);
    }

    public static IEnumerable<BucketCounter> OfBuckets(IngressRule flow, ImmutableArray<Bucket> buckets, IEnumerable<GroupStats> group)
    {
        var counters = group.FirstOrDefault(stats => stats.Buckets.Count == buckets.Length);
        return buckets.Select((bucket, index) => new BucketCounter(flow.Destination, flow.Class, bucket, counters?.Buckets[index]));
    }
}
