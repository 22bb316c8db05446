using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Generators;

/// <summary>The distributions that made-up traffic and switch timings are drawn from.</summary>
internal static class RandomDraws
{
    /// <summary>A draw from the standard normal distribution.</summary>
    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>A factor whose median is 1 and whose logarithm is normal, with this standard deviation.</summary>
    public static double LogNormal(Random random, double spread) => Math.Exp(spread * Normal(random));

    /// <summary>The same flows, each with its demand times a draw of <see cref="LogNormal"/>.</summary>
    public static ImmutableArray<Flow> Vary(IEnumerable<Flow> flows, Random random, double spread) =>
        [.. flows.Select(flow => flow with { DemandMbps = flow.DemandMbps * LogNormal(random, spread), PeakMbps = null })];
}
