using SwanOrleans.Planning;

namespace SwanOrleans.Simulation.Studies;

/// <summary>A part of a study's work, as jobs that run side by side.</summary>
/// <param name="From">The fraction of the study that is done when this part begins.</param>
internal sealed record Stint(int Threads, IProgress<double> Progress, double From, double To)
{
    public TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> run) =>
        SideBySide.Map(jobs, Threads, run, part => Progress.Report(double.Lerp(From, To, part)));

    /// <summary>Runs numbered cases. Each has a generator of its own, so the threads change nothing.</summary>
    public TResult[] MapSeeded<TResult>(int count, int seed, Func<int, Random, TResult> run)
    {
        var seeds = new Random(seed);
        var cases = Enumerable.Range(0, count).Select(index => (Index: index, Random: new Random(seeds.Next()))).ToList();
        return Map(cases, next => run(next.Index, next.Random));
    }
}
