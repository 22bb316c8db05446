namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>Reports how many of a study's expected steps have been played, on any thread.</summary>
internal sealed class StepCounter(double expectedSteps, IProgress<double> progress, CancellationToken cancellationToken)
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
}
