using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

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
        var (results, reporting, done) = (new TResult[variants.Length], new Lock(), 0);
        try
        {
            Parallel.ForEach(
                Partitioner.Create(variants, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = together, CancellationToken = cancellationToken },
                (variant, _, index) =>
                {
                    results[index] = trial(variant, threads / together);
                    lock (reporting)
                    {
                        progress?.Report((double)++done / variants.Length);
                    }
                });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return results;
    }
}
