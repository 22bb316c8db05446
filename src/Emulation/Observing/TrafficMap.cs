using System.Runtime.InteropServices;

namespace SwanOrleans.Emulation;

/// <summary>Lays flows on links and counters, and knows which flows a change to a table can touch.</summary>
internal sealed class TrafficMap(Topology topology, CongestionJudge congestion)
{
    /// <summary>Meters in a row take a pass each. Only meters that feed each other could take more.</summary>
    private const int MeterPasses = 64;

    private readonly Dictionary<TablePlace, HashSet<FlowState>> _readers = [];

    public HashSet<FlowState> Readers(IEnumerable<TablePlace> places) =>
        [.. places.SelectMany(place => _readers.GetValueOrDefault(place) ?? [])];

    /// <summary>Lays a flow at its senders' rates.</summary>
    public void Rerate(FlowState flow, DateTimeOffset now)
    {
        if (flow.HasUntracedOrigin)
        {
            Retrace([flow], now, drains: true);
        }
        else
        {
            Settle([flow], [.. MetersOf(flow)], now, drains: true);
        }
    }

    /// <param name="drains">Whether packets on the old paths are still due at their rules, which a failure does not promise.</param>
    public void Retrace(IReadOnlyCollection<FlowState> flows, DateTimeOffset now, bool drains)
    {
        var meters = flows.SelectMany(MetersOf).ToHashSet();
        foreach (var flow in flows)
        {
            flow.Trace.Branches.ForEach(branch => Lay(flow, branch, -1, now, drains));
            foreach (var place in flow.Trace.Reads)
            {
                if (_readers.TryGetValue(place, out var readers) && readers.Remove(flow) && readers.Count == 0)
                {
                    _readers.Remove(place);
                }
            }

            flow.Trace = FlowTracer.Trace(topology, flow.Key, flow.Origins);
            foreach (var place in flow.Trace.Reads)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(_readers, place, out _) ??= []).Add(flow);
            }

            meters.UnionWith(MetersOf(flow));
        }

        Settle([.. flows], meters, now, drains);
    }

    private static IEnumerable<Meter> MetersOf(FlowState flow) => flow.Trace.Offers.Select(offer => offer.Meter);

    /// <summary>Tells meters what they are offered now, and lays these flows again, with any others that share those meters.</summary>
    private void Settle(HashSet<FlowState> flows, HashSet<Meter> meters, DateTimeOffset now, bool drains)
    {
        for (var pass = 0; pass < MeterPasses && meters.Count > 0; pass++)
        {
            var touched = Readers([.. meters.Where(meter => meter.Offer(OfferedMbps(meter))).Select(meter => meter.Place)]);
            flows.UnionWith(touched);
            meters = [.. touched.SelectMany(MetersOf)];
        }

        foreach (var flow in flows)
        {
            foreach (var branch in flow.Trace.Branches)
            {
                if (flow.RatesOf(branch) is var rates && rates != branch.Laid)
                {
                    Lay(flow, branch, -1, now, drains);
                    branch.Laid = rates;
                    Lay(flow, branch, +1, now, drains: false);
                }
            }
        }
    }

    private double OfferedMbps(Meter meter) => Readers([meter.Place])
        .Sum(flow => flow.Trace.Offers.Where(offer => offer.Meter == meter).Sum(offer => offer.Share * flow.SentMbps(offer.Branch)));

    private void Lay(FlowState flow, Branch branch, int sign, DateTimeOffset now, bool drains)
    {
        var (sent, counted, believed, isOwedRules) = branch.Laid;
        foreach (var (link, _, share, _) in branch.Hops)
        {
            link.Counted = link.Counted.Plus(flow.Key.Class, sign * share * counted);
            link.Believed = link.Believed.Plus(flow.Key.Class, sign * share * believed);
            congestion.Notice(link);
        }

        if (sent > 0)
        {
            foreach (var (counter, share) in branch.Counters)
            {
                counter.Feed(sign, share * sent, now);
            }
        }

        if (isOwedRules)
        {
            foreach (var (rule, latencyMs) in branch.Rules)
            {
                rule.Streams += sign;
                if (drains && now.AddMilliseconds(latencyMs) is var due && due > rule.DrainedAt)
                {
                    rule.DrainedAt = due;
                }
            }
        }
    }
}
