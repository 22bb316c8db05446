using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Allocation.Linear;

namespace SwanOrleans.Bench.Allocate.Peers;

/// <summary>
/// SWAN's sequence of programs folded into one, after the geometric binner of Soroush (Namyar et al., NSDI 2024). A flow's rate is the
/// sum of its bins, whose tops grow by the factor alpha, and each bin is worth a fixed part of the one below.
/// </summary>
internal sealed class GeometricBinner(double alpha) : LinearAllocator
{
    // The worths of all bins span six orders of magnitude, which keeps the last one clear of the solver's tolerance.
    private const double FirstWorth = 1e3;
    private const double LastWorth = 1e-3;

    protected override IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken)
    {
        var (linear, scale) = (program.Linear, program.Scale);
        var unitMbps = ShortestPathFill.FirstFullLevel(problem);
        var highestLevel = scale.ReachMbps.Zip(problem.Weight, (reach, weight) => reach / weight).Max();
        var decay = Math.Pow(LastWorth / FirstWorth, 1 / Math.Max(1, Math.Ceiling(Math.Log(highestLevel / unitMbps, alpha))));
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            // The flow's row holds its rate less its bins. It gets no bin that it could not reach.
            program.CeilingMbps[flow] = 0;
            var (bottomMbps, topMbps) = (0.0, unitMbps * problem.Weight[flow]);
            for (var worth = FirstWorth; bottomMbps < scale.ReachMbps[flow]; worth *= decay)
            {
                var widthMbps = Math.Min(topMbps, scale.ReachMbps[flow]) - bottomMbps;
                linear.SetCoefficient(flow, linear.AddVariable(0, widthMbps * scale.UnitsPerMbps, worth), -1);
                (bottomMbps, topMbps) = (topMbps, topMbps * alpha);
            }
        }

        yield return new(program.Solve(cancellationToken), 1);
    }
}
