using System.Runtime.InteropServices;

namespace SwanOrleans.Emulation;

/// <summary>Lays flows on links and counters, and knows which flows a change to a table can touch.</summary>
internal sealed class TrafficMap(Topology topology, CongestionJudge congestion)
{
    private readonly Dictionary<TablePlace, HashSet<FlowState>> _readers = [];

    public HashSet<FlowState> Readers(IEnumerable<TablePlace> places) =>
        [.. places.SelectMany(place => _readers.GetValueOrDefault(place) ?? [])];

    public void Rerate(FlowState flow, DateTimeOffset now)
    {
        var rates = flow.CurrentRates();
        if (rates != flow.Laid)
        {
            Lay(flow, -1, now, drains: true);
            flow.Laid = rates;
            Lay(flow, +1, now, drains: false);
        }
    }

    /// <param name="drains">Whether packets on the old paths are still due at their rules, which a failure does not promise.</param>
    public void Retrace(FlowState flow, DateTimeOffset now, bool drains)
    {
        Lay(flow, -1, now, drains);
        foreach (var place in flow.Trace.Reads)
        {
            if (_readers.TryGetValue(place, out var readers) && readers.Remove(flow) && readers.Count == 0)
            {
                _readers.Remove(place);
            }
        }

        flow.Trace = FlowTracer.Trace(topology, flow.Key);
        foreach (var place in flow.Trace.Reads)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_readers, place, out _) ??= []).Add(flow);
        }

        Lay(flow, +1, now, drains: false);
    }

    private void Lay(FlowState flow, int sign, DateTimeOffset now, bool drains)
    {
        var (sent, counted, believed) = flow.Laid;
        foreach (var (link, share) in flow.Trace.Links)
        {
            link.Counted = link.Counted.Plus(flow.Key.Class, sign * share * counted);
            link.Believed = link.Believed.Plus(flow.Key.Class, sign * share * believed);
            congestion.Notice(link);
        }

        if (sent > 0)
        {
            foreach (var (counter, share) in flow.Trace.Counters)
            {
                counter.Feed(sign, share * sent, now);
            }
        }

        if (counted > 0)
        {
            foreach (var (rule, latencyMs) in flow.Trace.Rules)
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
