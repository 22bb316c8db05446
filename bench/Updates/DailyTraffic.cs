using SwanOrleans.Model;

namespace SwanOrleans.Bench.Updates;

/// <summary>Seeded demands, five minutes apart: a daily wave for each source, and noise for each flow that fades over an hour.</summary>
internal static class DailyTraffic
{
    private const int IntervalsPerDay = 288;
    private const double Wave = 0.4;
    private const double Noise = 0.25;
    private const double Memory = 0.9;

    private static readonly double[] ClassShares = [0.2, 0.4, 0.4];

    public static IEnumerable<Flow[]> Of(ImmutableArray<Flow> pairs, int seed)
    {
        var random = new Random(seed);
        Flow[] flows = [.. pairs.SelectMany(_ => TrafficClasses.ByPriority, (pair, trafficClass) =>
            new Flow(pair.Key with { Class = trafficClass }, pair.DemandMbps * ClassShares[(int)trafficClass]))];

        // The sites lie within six hours of each other.
        var phases = flows.Select(flow => flow.Source).Distinct().ToDictionary(source => source, _ => random.NextDouble() / 4);
        var noise = Array.ConvertAll(flows, _ => Normal(random));
        for (var interval = 0; ; interval++)
        {
            var days = (double)interval / IntervalsPerDay;
            noise = Array.ConvertAll(noise, last => (Memory * last) + (Math.Sqrt(1 - (Memory * Memory)) * Normal(random)));
            yield return [.. flows.Select((flow, i) => flow with
            {
                DemandMbps = flow.DemandMbps * (1 + (Wave * Math.Sin(Math.Tau * (days + phases[flow.Source]))))
                    * Math.Exp(Noise * noise[i]),
            })];
        }
    }

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
