namespace SwanOrleans.Planning.Allocation;

/// <summary>
/// Approximate max-min fairness by a sequence of linear programs (SWAN 4.2, Figure 6). Each raises the ceiling on a flow's rate per
/// unit of weight by the factor alpha, and freezes the flows that do not reach it. Unlike the figure, the first range is [0, U], so
/// that any U is feasible, and a flow that has its whole demand is frozen too.
/// </summary>
/// <param name="unitMbps">The paper's U, or null to take the level at which the first link would fill on shortest paths.</param>
internal sealed class SwanAllocator(double alpha, double? unitMbps) : IAllocator
{
    private const double Reached = 1 - 1e-7;

    public ClassSolution Allocate(ClassProblem problem, Effort effort)
    {
        var firstFullLevel = ShortestPathFill.FirstFullLevel(problem);
        if (double.IsPositiveInfinity(firstFullLevel))
        {
            return new(ShortestPathFill.AllDemands(problem));
        }

        using var program = new FlowProgram(problem);
        var (floors, ceilings) = (new double[problem.FlowCount], new double[problem.FlowCount]);
        var rising = Enumerable.Range(0, problem.FlowCount).ToList();
        var rates = new double[problem.CandidateCount];

        // Below this level the solver could not tell any flow's rate from zero.
        var lowestLevel = program.ToleranceMbps / problem.Weight.Max();
        for (var level = Math.Max(unitMbps ?? firstFullLevel, lowestLevel); rising.Count > 0; level *= alpha)
        {
            foreach (var flow in rising)
            {
                ceilings[flow] = Math.Min(program.ReachMbps[flow], level * problem.Weight[flow]);
            }

            rates = program.Solve(floors, ceilings, effort.Cancellation);
            var stillRising = new List<int>(rising.Count);
            foreach (var flow in rising)
            {
                floors[flow] = Math.Clamp(problem.RateOf(rates, flow), 0, ceilings[flow]);
                if (ceilings[flow] < program.ReachMbps[flow] && floors[flow] >= (ceilings[flow] * Reached) - program.ToleranceMbps)
                {
                    stillRising.Add(flow);
                }
                else
                {
                    ceilings[flow] = floors[flow];
                }
            }

            rising = stillRising;
        }

        return new(rates);
    }
}
