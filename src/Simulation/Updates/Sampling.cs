using SwanOrleans.Model;
using SwanOrleans.Simulation.Control;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Simulation.Updates;

/// <summary>What the studies of updates leave to chance, and how they sum it up.</summary>
internal static class Sampling
{
    /// <summary>Runs cases side by side. Each has a generator of its own, so the threads change nothing.</summary>
    public static T[] Run<T>(Scenario scenario, int count, Func<int, Random, T> run, IProgress<double> progress)
    {
        var seeds = new Random(scenario.Seed);
        var cases = Enumerable.Range(0, count).Select(index => (Index: index, Random: new Random(seeds.Next()))).ToList();
        return new Stint(scenario.Threads, progress, 0, 1).Map(cases, next => run(next.Index, next.Random));
    }

    /// <summary>A factor whose median is 1 and whose logarithm is normal, with this standard deviation.</summary>
    public static double LogNormal(Random random, double spread) => Math.Exp(spread * DailyWave.Normal(random));

    /// <summary>The same flows, each with its demand times a draw of <see cref="LogNormal"/>.</summary>
    public static ImmutableArray<Flow> Vary(IEnumerable<Flow> flows, Random random, double spread) =>
        [.. flows.Select(flow => flow with { DemandMbps = flow.DemandMbps * LogNormal(random, spread), PeakMbps = null })];

    /// <summary>By nearest rank. Not a number if there are no samples, which a report leaves out.</summary>
    public static double Percentile(IEnumerable<double> samples, int percent) =>
        samples.Order().ToArray() is [_, ..] sorted ? sorted[(((percent * sorted.Length) + 99) / 100) - 1] : double.NaN;

    public static double Mean(IEnumerable<double> samples) => samples.DefaultIfEmpty(double.NaN).Average();

    /// <summary>One figure beside another, such as <c>27% less</c>.</summary>
    public static string Against(double value, double baseline) =>
        double.IsNaN(value + baseline) ? "not measured"
        : baseline == 0 ? (value == 0 ? "none in either" : "some against none")
        : $"{Math.Abs(1 - (value / baseline)) * 100:0}% {(value < 1.005 * baseline ? "less" : "more")}";
}
