using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Studies.Bursts;

namespace SwanOrleans.Bench.Bursts;

/// <summary>A day of Abilene's measured traffic, taken as interactive. The first interval has no past, and is left out.</summary>
internal sealed record MeasuredDay(Network Network, List<PredictedInterval> Intervals)
{
    public static MeasuredDay Read()
    {
        var networkPath = SharedFolder.Require("data/abilene/network.yaml");
        var trafficPath = SharedFolder.Require("data/abilene/traffic.csv");
        var network = NetworkFile.Parse(InputText.Read(networkPath), networkPath).Network;
        var series = DemandsFile.Parse(InputText.Read(trafficPath), trafficPath, network, ClassMix.Parse("100/0/0"), 1).Intervals;
        return new(network, PredictedInterval.Of(series, 1)[1..]);
    }
}
