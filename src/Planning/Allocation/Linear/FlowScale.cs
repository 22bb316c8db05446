namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>How large a problem's numbers can get, and the unit in which a solver should see them.</summary>
internal sealed class FlowScale
{
    // A solver's tolerance is absolute. Numbers near 2^10 suit it; near 2^22 rounding errors begin to reach it.
    private const int UsualExponent = 10;
    private const int HighestExponent = 22;
    private const double SolverTolerance = 1e-7;

    public FlowScale(ClassProblem problem)
    {
        ReachMbps = [.. Enumerable.Range(0, problem.FlowCount).Select(flow => Reach(problem, flow))];
        var reachOfCandidate = new double[problem.CandidateCount];
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            problem.Slice(reachOfCandidate, flow).Fill(ReachMbps[flow]);
        }

        OfferedMbps = problem.Loads(reachOfCandidate);

        // The largest number rises above the usual only as far as keeps the smallest at 1. A power of two loses no digits.
        int[] exponents = [.. problem.CapacityMbps.Zip(OfferedMbps, Math.Min).Concat(ReachMbps).Where(mbps => mbps > 0).Select(Math.ILogB)];
        UnitsPerMbps = exponents.Length == 0
            ? 1
            : Math.ScaleB(1, Math.Clamp(exponents.Max() - exponents.Min(), UsualExponent, HighestExponent) - exponents.Max());
    }

    /// <summary>For each flow, its demand or, if that is less, what its paths could carry with nothing else on them.</summary>
    public double[] ReachMbps { get; }

    /// <summary>No less than the most that each link could be asked to carry.</summary>
    public double[] OfferedMbps { get; }

    public double UnitsPerMbps { get; }

    /// <summary>The least difference in rate that the solver can be trusted to see.</summary>
    public double ToleranceMbps => SolverTolerance / UnitsPerMbps;

    private static double Reach(ClassProblem problem, int flow)
    {
        var totalMbps = 0.0;
        for (var (candidate, end) = problem.CandidatesOf(flow); candidate < end; candidate++)
        {
            var narrowestMbps = double.PositiveInfinity;
            foreach (var link in problem.LinksOf(candidate))
            {
                narrowestMbps = Math.Min(narrowestMbps, problem.CapacityMbps[link]);
            }

            totalMbps += narrowestMbps;
        }

        return Math.Min(totalMbps, problem.DemandMbps[flow]);
    }
}
