namespace SwanOrleans.Planning.Analysis;

/// <summary>Plans many variants of one network side by side. No trial depends on another, so neither does the result on threads.</summary>
internal static class Trials
{
    // Each trial that runs holds its own paths and plan: about 4 GB for this many paths.
    private const int MostPathsInMemory = 8_000_000;

    /// <param name="trial">Given a variant, and the threads that it may use.</param>
    public static TResult[] Run<T, TResult>(
        Baseline baseline,
        T[] variants,
        Func<T, int, TResult> trial,
        int threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken)
    {
        var together = Math.Clamp(Math.Min(variants.Length, MostPathsInMemory / (baseline.Paths.Count + 1)), 1, threads);
        return SideBySide.Map(variants, together, Try, part => progress?.Report(part));

        TResult Try(T variant)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return trial(variant, threads / together);
        }
    }
}
