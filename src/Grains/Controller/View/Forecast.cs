using SwanOrleans.Model;
using SwanOrleans.Planning.Prediction;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>How wrong the estimates of interactive traffic have been, and how high it has gone (SWAN 4.2, DUCE IV-B).</summary>
/// <param name="period">The history has one entry a period, however many other rounds there are.</param>
/// <param name="store">Keeps the history for the next controller.</param>
internal sealed class Forecast(
    IEnumerable<PairRecord> inherited, Action<ImmutableArray<PairRecord>> store, TimeSpan period, TimeProvider time)
{
    /// <summary>Rounds of the period begin a little early or late.</summary>
    private const double FullEnough = 0.8;

    private Dictionary<FlowKey, PairHistory> _pairs = inherited.ToDictionary(
        pair => new FlowKey(pair.Source, pair.Destination, TrafficClass.Interactive), pair => pair.History);

    private long? _observedAt;

    /// <param name="estimatesMbps">For every pair of sites.</param>
    /// <param name="isMeasured">Whether a site's estimates come from counters that were read just now.</param>
    public void Observe(IReadOnlyDictionary<FlowKey, double> estimatesMbps, Func<string, bool> isMeasured)
    {
        // A controller's first reading is the mean over a rule's whole life.
        _observedAt ??= time.GetTimestamp();
        if (time.GetElapsedTime(_observedAt.Value) < period * FullEnough)
        {
            return;
        }

        var before = _pairs;
        _observedAt = time.GetTimestamp();
        _pairs = estimatesMbps
            .Select(pair => (pair.Key, History: before.GetValueOrDefault(pair.Key) ?? new(), Mbps: pair.Value))
            .Select(pair => (pair.Key, History: isMeasured(pair.Key.Source) ? pair.History.Observe(pair.Mbps) : pair.History))
            .Where(pair => !pair.History.IsEmpty).ToDictionary();
        if (_pairs.Count != before.Count || _pairs.Except(before).Any())
        {
            store([.. _pairs.Select(pair => new PairRecord(pair.Key.Source, pair.Key.Destination, pair.Value))]);
        }
    }

    /// <summary>Gives an interactive flow its margin and its peak.</summary>
    public Flow Widen(Flow flow) => _pairs.TryGetValue(flow.Key, out var history)
        ? flow with { MarginMbps = history.MarginMbps, PeakMbps = Math.Max(history.PeakMbps, flow.DemandMbps + history.MarginMbps) }
        : flow;
}
