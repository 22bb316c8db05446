using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Prediction;

namespace SwanOrleans.Bench.Bursts;

/// <summary>What each pair sent in one interval, beside what was predicted from the intervals before it alone.</summary>
internal sealed record Interval(Flow[] Predicted, double[] SentMbps);

/// <summary>A day of Abilene's measured traffic, taken as interactive. The first interval has no past, and is left out.</summary>
internal sealed record MeasuredDay(Network Network, List<Interval> Intervals)
{
    public static MeasuredDay Read()
    {
        var networkPath = SharedFolder.Require("data/abilene/network.yaml");
        var trafficPath = SharedFolder.Require("data/abilene/traffic.csv");
        var network = NetworkFile.Parse(InputText.Read(networkPath), networkPath).Network;
        var series = DemandsFile.Parse(InputText.Read(trafficPath), trafficPath, network, ClassMix.Parse("100/0/0"), 1).Intervals;
        FlowKey[] keys = [.. series.SelectMany(interval => interval.Demands, (_, demand) => demand.Key).Distinct()];
        var (histories, intervals) = (Array.ConvertAll(keys, _ => new PairHistory()), new List<Interval>());
        foreach (var measured in series)
        {
            var ratesMbps = Flow.Aggregate(measured.Demands).ToDictionary(flow => flow.Key, flow => flow.DemandMbps);
            var sentMbps = Array.ConvertAll(keys, ratesMbps.GetValueOrDefault);
            intervals.Add(new([.. histories.Zip(keys, (history, key) => history.Predict(key))], sentMbps));
            histories = [.. histories.Zip(sentMbps, (history, mbps) => history.Observe(mbps))];
        }

        return new(network, intervals[1..]);
    }
}
