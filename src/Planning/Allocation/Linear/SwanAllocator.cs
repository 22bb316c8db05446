namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>
/// Approximate max-min fairness by a sequence of linear programs (SWAN 4.2, Figure 6). Each raises the ceiling on a flow's rate per
/// unit of weight by the factor alpha, and freezes the flows that do not reach it. Unlike the figure, the first range is [0, U], so
/// that any U is feasible, and a flow that has its whole demand is frozen too.
/// </summary>
/// <param name="unitMbps">The paper's U, or null to take the level at which the first link would fill on shortest paths.</param>
internal sealed class SwanAllocator(double alpha, double? unitMbps) : LinearAllocator
{
    private const double Reached = 1 - 1e-7;

    protected override IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken)
    {
        var (floors, ceilings, scale) = (program.FloorMbps, program.CeilingMbps, program.Scale);
        var rising = Enumerable.Range(0, problem.FlowCount).ToList();
        double[] rates = [];
        program.SeekTrafficOnShortPaths();

        // Below this level the solver could not tell any flow's rate from zero.
        var lowestLevel = scale.ToleranceMbps / problem.Weight.Max();
        for (var level = Math.Max(unitMbps ?? ShortestPathFill.FirstFullLevel(problem), lowestLevel); rising.Count > 0; level *= alpha)
        {
            foreach (var flow in rising)
            {
                ceilings[flow] = Math.Min(scale.ReachMbps[flow], level * problem.Weight[flow]);
            }

            rates = program.Solve(cancellationToken);
            var stillRising = new List<int>(rising.Count);
            foreach (var flow in rising)
            {
                floors[flow] = Math.Clamp(problem.RateOf(rates, flow), 0, ceilings[flow]);
                if (ceilings[flow] < scale.ReachMbps[flow] && floors[flow] >= (ceilings[flow] * Reached) - scale.ToleranceMbps)
                {
                    stillRising.Add(flow);
                }
                else
                {
                    ceilings[flow] = floors[flow];
                }
            }

            rising = stillRising;
            yield return new(rates, 1 - ((double)rising.Count / problem.FlowCount));
        }

        if (problem.StartMbps is not null)
        {
            yield return new(program.Shorten(rates, cancellationToken), 1);
        }
    }
}
