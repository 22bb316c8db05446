namespace SwanOrleans.Model;

/// <summary>The unit of allocation: as a rule, all traffic of one class between two sites.</summary>
public sealed record Flow(string Name, string Source, string Destination, TrafficClass Class, double DemandMbps)
{
    public Flow(FlowKey key, double demandMbps)
        : this(key.ToString(), key.Source, key.Destination, key.Class, demandMbps)
    {
    }

    /// <summary>Within a class, flows that meet at a bottleneck get rates in proportion to their weights.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>False when all its traffic must take one tunnel.</summary>
    public bool Splittable { get; init; } = true;

    /// <summary>The highest rate that a burst may reach, where that is known. It is at least the demand.</summary>
    public double? PeakMbps { get; init; }

    /// <summary>How far the inflated estimate of an interactive flow lies above its demand (SWAN 4.2). Other classes have none.</summary>
    public double MarginMbps { get; init; }

    public FlowKey Key => new(Source, Destination, Class);

    /// <summary>
    /// Adds up the demands of each pair and class, in order of first appearance. A flow has the largest weight of its
    /// demands, so that dividing a demand into several rows gains nothing. Peaks add up, and a demand without one counts at its rate.
    /// </summary>
    public static ImmutableArray<Flow> Aggregate(IEnumerable<Demand> demands)
    {
        var flows = new OrderedDictionary<FlowKey, Flow>();
        foreach (var demand in demands)
        {
            flows[demand.Key] = flows.TryGetValue(demand.Key, out var flow)
                ? flow with
                {
                    DemandMbps = flow.DemandMbps + demand.RateMbps,
                    Weight = Math.Max(flow.Weight, demand.Weight),
                    Splittable = flow.Splittable && demand.Splittable,
                    PeakMbps = (flow.PeakMbps ?? demand.PeakMbps) is null
                        ? null
                        : (flow.PeakMbps ?? flow.DemandMbps) + (demand.PeakMbps ?? demand.RateMbps),
                }
                : new Flow(demand.Key, demand.RateMbps)
                {
                    Weight = demand.Weight,
                    Splittable = demand.Splittable,
                    PeakMbps = demand.PeakMbps,
                };
        }

        return [.. flows.Values];
    }
}
