using SwanOrleans.Model;
using SwanOrleans.Planning.Prediction;

namespace SwanOrleans.Simulation.Studies.Bursts;

/// <summary>What each flow sent in one interval, beside what was predicted from the intervals before it alone.</summary>
internal sealed record PredictedInterval(Flow[] Predicted, double[] SentMbps)
{
    /// <summary>The flows as someone who knew the traffic would plan for them.</summary>
    public Flow[] Known => [.. Predicted.Zip(SentMbps, (flow, mbps) => new Flow(flow.Key, mbps) { PeakMbps = mbps })];

    /// <summary>The flows at the rates of the interval before, with no room for more.</summary>
    public Flow[] Last => Array.ConvertAll(Predicted, flow => flow with { PeakMbps = flow.DemandMbps, MarginMbps = 0 });

    /// <summary>One for each interval, all with the same flows in the same order. The first has no past, and predicts nothing.</summary>
    public static List<PredictedInterval> Of(ImmutableArray<DemandInterval> series, double scale)
    {
        FlowKey[] keys = [.. series.SelectMany(interval => interval.Demands, (_, demand) => demand.Key).Distinct()];
        var (histories, forecasts) = (Array.ConvertAll(keys, _ => new PairHistory()), new List<PredictedInterval>());
        foreach (var measured in series)
        {
            var ratesMbps = Flow.Aggregate(measured.Demands).ToDictionary(flow => flow.Key, flow => flow.DemandMbps * scale);
            var sentMbps = Array.ConvertAll(keys, ratesMbps.GetValueOrDefault);
            forecasts.Add(new([.. histories.Zip(keys, (history, key) => history.Predict(key))], sentMbps));
            histories = [.. histories.Zip(sentMbps, (history, mbps) => history.Observe(mbps))];
        }

        return forecasts;
    }
}
