using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SwanOrleans.Simulation.Control;

/// <summary>A part of a study's work: jobs that owe nothing to each other, so that their results do not depend on the threads.</summary>
/// <param name="From">The fraction of the study that is done when this part begins.</param>
internal sealed record Stint(int Threads, IProgress<double> Progress, double From, double To)
{
    public TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> run)
    {
        var (results, done, gate) = (new TResult[jobs.Count], 0, new Lock());
        var queue = Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = Threads }, job =>
            {
                results[job] = run(jobs[job]);
                lock (gate)
                {
                    Progress.Report(double.Lerp(From, To, (double)++done / jobs.Count));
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
