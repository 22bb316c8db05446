using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>What the allocators that solve linear programs share: the case that needs none, stopping early, and keeping a start.</summary>
internal abstract class LinearAllocator : IAllocator
{
    /// <summary>Makes an empty program, and so chooses the back end that is tried first.</summary>
    public Func<LinearProgram> CreateProgram { get; init; } = () => new();

    public ClassSolution Allocate(ClassProblem problem, Effort effort)
    {
        effort.Cancellation.ThrowIfCancellationRequested();
        var rates = double.IsPositiveInfinity(ShortestPathFill.FirstFullLevel(problem))
            ? ShortestPathFill.AllDemands(problem)
            : SolveUntilHurried(problem, effort);
        effort.Progress?.Report(1);
        return new(EarlierSplits.KeepIfAsGood(problem, rates));
    }

    /// <summary>Does nothing until it is enumerated, and then one solve for each step. The last step is the answer.</summary>
    protected abstract IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken);

    private double[] SolveUntilHurried(ClassProblem problem, Effort effort)
    {
        if (effort.Hurry.IsCancellationRequested)
        {
            return GreedyFill.Complete(problem, EarlierSplits.StartOrNothing(problem));
        }

        using var linear = CreateProgram();
        var program = new FlowProgram(problem, linear);
        effort.Progress?.Report(0);
        double[] rates = [];
        foreach (var step in Solve(problem, program, effort.Cancellation))
        {
            rates = step.Rates;
            if (step.Done < 1)
            {
                effort.Progress?.Report(step.Done);
                if (effort.Hurry.IsCancellationRequested)
                {
                    return GreedyFill.Complete(problem, rates);
                }
            }
        }

        return rates;
    }

    /// <param name="Rates">For each candidate. They fit the links, but may exceed a demand.</param>
    /// <param name="Done">The fraction of the work that is done, which is 1 only when no rate is left to raise.</param>
    protected readonly record struct Step(double[] Rates, double Done);
}
