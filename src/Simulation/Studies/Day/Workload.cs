namespace SwanOrleans.Simulation.Studies.Day;

/// <summary>Runs a study's independent jobs side by side, and reports how many of their expected steps are done.</summary>
internal sealed class Workload(Scenario scenario, double expectedSteps, IProgress<double> progress, CancellationToken cancellationToken)
{
    // A search may take more trials than expected, so from here on the fraction only nears 1.
    private const double Sure = 0.85;

    private long _done;

    public void Step()
    {
        cancellationToken.ThrowIfCancellationRequested();
        var part = Interlocked.Increment(ref _done) / expectedSteps;
        progress.Report(part <= Sure ? part : 1 - ((1 - Sure) * (1 - Sure) / (part + 1 - (2 * Sure))));
    }

    /// <summary>Jobs start in their order, so the long ones should come first.</summary>
    public TResult[] Run<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> work)
    {
        var (results, taken) = (new TResult[jobs.Count], -1);
        Task.WhenAll(Enumerable.Range(0, Math.Clamp(scenario.Threads, 1, jobs.Count)).Select(_ => Task.Run(Work, cancellationToken)))
            .GetAwaiter().GetResult();
        return results;

        void Work()
        {
            for (int job; (job = Interlocked.Increment(ref taken)) < jobs.Count;)
            {
                results[job] = work(jobs[job]);
            }
        }
    }
}
