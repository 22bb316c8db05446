using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>How long switches take over their operations (Dionysus 2.1 and 9.1).</summary>
internal sealed record Timing(string Name, Timing.ClockMaker Clock)
{
    // A modification is an insertion and a deletion, and under load the 99th percentile is ten times the median.
    private const double InsertMs = 3.3;
    private const double ModifyMs = 11;
    private static readonly double Spread = Math.Log(10) / 2.326;

    public delegate ModelledClock ClockMaker(double roundTripMs, int seed, IEnumerable<string> switches);

    public static Timing Normal { get; } = new("normal", (roundTripMs, _, _) => new(MedianMs) { RoundTripMs = roundTripMs });

    /// <summary>The paper's straggler setting: each operation's time is drawn by itself.</summary>
    public static Timing StragglingOperations { get; } = new(
        "straggling operations", (roundTripMs, seed, _) => new(MedianMs) { RoundTripMs = roundTripMs, Variation = Slowdown, Seed = seed });

    /// <summary>A switch is slow or quick throughout an update, and the same for every method.</summary>
    public static Timing StragglingSwitches { get; } = new("straggling switches", (roundTripMs, seed, switches) =>
    {
        var random = new Random(seed);
        var slowdowns = switches.ToDictionary(name => name, _ => Slowdown(random));
        return new(operation => MedianMs(operation) * slowdowns[operation.Switch]) { RoundTripMs = roundTripMs };
    });

    private static double MedianMs(Operation operation) => operation switch
    {
        AddRule or AddWeights => InsertMs,
        RemoveRule or RemoveWeights => ModifyMs - InsertMs,
        _ => ModifyMs,
    };

    private static double Slowdown(Random random) => RandomDraws.LogNormal(random, Spread);
}
