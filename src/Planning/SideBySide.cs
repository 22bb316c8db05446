using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SwanOrleans.Planning;

/// <summary>Runs long jobs that owe nothing to each other, so that their results do not depend on the threads.</summary>
public static class SideBySide
{
    /// <summary>Jobs start in their order. If one throws, no more start, and its exception comes out as it is.</summary>
    /// <param name="report">Told the fraction of the jobs that are done, in rising order, from any thread.</param>
    public static TResult[] Map<TJob, TResult>(
        IReadOnlyList<TJob> jobs, int threads, Func<TJob, TResult> run, Action<double>? report = null)
    {
        var (results, reporting, done) = (new TResult[jobs.Count], new Lock(), 0);
        var queue = Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = threads }, job =>
            {
                results[job] = run(jobs[job]);
                lock (reporting)
                {
                    report?.Invoke((double)++done / jobs.Count);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
