using SwanOrleans.Model;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Bench.Updates;

/// <summary>The product's daily wave over three classes a pair, each with noise of its own.</summary>
internal static class DailyTraffic
{
    private static readonly double[] ClassShares = [0.2, 0.4, 0.4];

    public static IEnumerable<Flow[]> Of(ImmutableArray<Flow> pairs, int seed)
    {
        var flows = pairs.SelectMany(_ => TrafficClasses.ByPriority, (pair, trafficClass) =>
            new Flow(pair.Key with { Class = trafficClass }, pair.DemandMbps * ClassShares[(int)trafficClass]));
        return DailyWave.Of([.. flows], seed, _ => null);
    }
}
