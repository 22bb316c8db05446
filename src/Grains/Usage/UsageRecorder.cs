using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Usage;

/// <summary>Works out whose traffic the counters showed (SWAN 7), and enters it in the book. A controller makes one a term.</summary>
/// <remarks>It expects to be called on one thread at a time, as within a grain.</remarks>
public sealed class UsageRecorder(UsageBook book)
{
    /// <summary>How far hosts' reports and the counters can be out of step.</summary>
    private const double LagSeconds = 10;

    private Dictionary<FlowKey, FlowAccount> _flows = [];
    private DateTimeOffset? _surveyedAt;

    /// <summary>It calls no storage. A broker tells each figure once, so every report must come here, and only once.</summary>
    /// <param name="countedMegabits">What each flow's ingress counters showed since the last survey. Null between surveys.</param>
    public void Record(
        DateTimeOffset time,
        IEnumerable<(BrokerId Broker, ImmutableArray<LaneReport> Lanes)> reports,
        IReadOnlyDictionary<FlowKey, double>? countedMegabits = null)
    {
        foreach (var (broker, lanes) in reports)
        {
            foreach (var lane in lanes.Where(lane => lane.Lane.Class != TrafficClass.Interactive))
            {
                book.Add(broker.Service, lane.Lane.Class, time, lane.Span, lane.AllocatedMegabits, lane.SentMegabits);
                var key = new FlowKey(broker.Site, lane.Lane.Destination, lane.Lane.Class);
                var flow = _flows.TryGetValue(key, out var known) ? known : _flows[key] = new();
                flow.SentMegabits += lane.SentMegabits;
                if (lane.SilentMegabits > 0)
                {
                    flow.SilentMegabits[broker.Service] = flow.SilentMegabits.GetValueOrDefault(broker.Service) + lane.SilentMegabits;
                }
            }
        }

        if (countedMegabits is not null)
        {
            Settle(time, time - (_surveyedAt ?? time), countedMegabits);
            _surveyedAt = time;
        }
    }

    private void Settle(DateTimeOffset time, TimeSpan span, IReadOnlyDictionary<FlowKey, double> countedMegabits)
    {
        var flows = _flows;
        _flows = [];
        foreach (var (key, counted) in countedMegabits.Where(flow => flow.Value is >= 0 and < double.PositiveInfinity))
        {
            var flow = flows.GetValueOrDefault(key) ?? new();
            var rest = counted - flow.SentMegabits - flow.AheadMegabits;
            if (rest < 0 && span > TimeSpan.Zero)
            {
                // Reports come in lumps. Without this, a survey that met none would take the same traffic for somebody else's.
                var mostMegabits = Math.Max(counted, flow.SentMegabits) * LagSeconds / span.TotalSeconds;
                _flows[key] = new() { AheadMegabits = Math.Min(-rest, mostMegabits) };
            }
            else if (rest > 0)
            {
                var granted = flow.SilentMegabits.Values.Sum();
                foreach (var (service, megabits) in flow.SilentMegabits)
                {
                    book.Add(service, key.Class, time, span, 0, megabits * Math.Min(1, rest / granted));
                }

                book.Add(null, key.Class, time, span, 0, Math.Max(0, rest - granted));
            }
        }
    }

    /// <summary>What brokers have said of a flow since the last survey.</summary>
    private sealed class FlowAccount
    {
        public double SentMegabits { get; set; }

        /// <summary>Reported before that survey, and not yet seen on the counters.</summary>
        public double AheadMegabits { get; init; }

        /// <summary>By service.</summary>
        public Dictionary<string, double> SilentMegabits { get; } = [];
    }
}
