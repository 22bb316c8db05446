namespace SwanOrleans.Simulation.Studies;

/// <summary>Chooses intervals evenly over a series, from a seeded start, so that a few of them cover the whole day.</summary>
internal static class IntervalSample
{
    /// <summary>Up to <paramref name="trials"/> of the intervals that have one before them.</summary>
    public static int[] Changes(int intervals, int trials, int seed) => [.. Runs(intervals, trials, 1, seed).Select(run => run[0])];

    /// <summary>The same, in runs of at most <paramref name="longest"/> in a row. No interval is in two.</summary>
    public static int[][] Runs(int intervals, int trials, int longest, int seed)
    {
        long taken = Math.Min(trials, intervals - 1);
        var (runs, skipped, offset) = ((int)((taken + longest - 1) / longest), intervals - 1 - taken, new Random(seed).NextDouble());
        return [.. Enumerable.Range(0, runs).Select(run => Enumerable.Range(Start(run), Before(run + 1) - Before(run)).ToArray())];

        int Before(int run) => (int)(taken * run / runs);

        int Start(int run) => 1 + Before(run) + (int)((skipped + 1) * (run + offset) / runs);
    }
}
