using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Generators;

/// <summary>Seeded demands, five minutes apart: a daily wave for each source, and noise for each flow that fades over an hour.</summary>
internal static class DailyWave
{
    public const int IntervalsPerDay = 288;

    private const double Wave = 0.4;
    private const double Noise = 0.25;
    private const double Memory = 0.9;

    // As parts of a day.
    private const double CrestOfSine = 0.25;
    private const double BusiestLocalTime = 15.0 / 24;

    /// <summary>The factor by which the noise, which is log-normal, raises a demand's mean.</summary>
    public static double Bias => Math.Exp(Noise * Noise / 2);

    /// <summary>An endless series that starts at midnight in Greenwich.</summary>
    /// <param name="longitudeOf">Of a source. Those for which it is null lie at random within six hours of each other.</param>
    public static IEnumerable<Flow[]> Of(IReadOnlyList<Flow> flows, int seed, Func<string, double?> longitudeOf)
    {
        var random = new Random(seed);
        var phases = flows.Select(flow => flow.Source).Distinct().ToDictionary(
            source => source, source => (longitudeOf(source) / 360) + CrestOfSine - BusiestLocalTime ?? random.NextDouble() / 4);
        double[] noise = [.. flows.Select(_ => RandomDraws.Normal(random))];
        for (var interval = 0; ; interval++)
        {
            var days = (double)interval / IntervalsPerDay;
            noise = Array.ConvertAll(noise, last => (Memory * last) + (Math.Sqrt(1 - (Memory * Memory)) * RandomDraws.Normal(random)));
            yield return [.. flows.Select((flow, i) => flow with
            {
                DemandMbps = flow.DemandMbps * (1 + (Wave * Math.Sin(Math.Tau * (days + phases[flow.Source]))))
                    * Math.Exp(Noise * noise[i]),
            })];
        }
    }
}
