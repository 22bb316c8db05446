using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Allocation;

/// <summary>
/// The multi-commodity flow program of SWAN's Figure 6: the most traffic, on the shortest paths, with each flow held within a range
/// that may change between solves. Callers speak Mbps; the solver sees numbers near 1,000, for which its tolerances are made.
/// </summary>
internal sealed class FlowProgram : IDisposable
{
    private const int LargestExponent = 10;
    private const double SolverTolerance = 1e-7;

    // The figure's epsilon: what the longest path loses against one of no latency.
    private const double LatencyPenalty = 1e-3;

    // The last solution meets the next floors only within tolerance, so a solver may need them eased.
    private static readonly double[] Easings = [0, 1e-7, 1e-5, 1e-3];

    private readonly LinearProgram _program = new() { Maximize = true };
    private readonly ClassProblem _problem;
    private readonly double _unitsPerMbps;

    public FlowProgram(ClassProblem problem)
    {
        _problem = problem;
        ReachMbps = [.. Enumerable.Range(0, problem.FlowCount).Select(Reach)];

        // A power of two, so that scaling loses no digits.
        var offeredMbps = Offered();
        var largestMbps = problem.CapacityMbps.Zip(offeredMbps, Math.Min).Max();
        _unitsPerMbps = largestMbps > 0 ? Math.ScaleB(1, LargestExponent - Math.ILogB(largestMbps)) : 1;
        Build(offeredMbps);
    }

    /// <summary>For each flow, its demand or, if that is less, what its paths could carry with nothing else on them.</summary>
    public double[] ReachMbps { get; }

    /// <summary>The least difference in rate that the solver can be trusted to see.</summary>
    public double ToleranceMbps => SolverTolerance / _unitsPerMbps;

    /// <param name="floorMbps">The least rate of each flow. Together they must be feasible.</param>
    /// <returns>A rate for each candidate.</returns>
    public double[] Solve(double[] floorMbps, double[] ceilingMbps, CancellationToken cancellationToken)
    {
        SolverException? failure = null;
        foreach (var easing in Easings)
        {
            for (var flow = 0; flow < _problem.FlowCount; flow++)
            {
                _program.SetRowBounds(flow, floorMbps[flow] * (1 - easing) * _unitsPerMbps, ceilingMbps[flow] * _unitsPerMbps);
            }

            try
            {
                if (_program.Solve(cancellationToken) == SolveOutcome.Optimal)
                {
                    return [.. Enumerable.Range(0, _problem.CandidateCount).Select(candidate => _program.Value(candidate) / _unitsPerMbps)];
                }
            }
            catch (SolverException abnormal)
            {
                failure = abnormal;
            }
        }

        throw failure ?? new SolverException("The solver found no way to keep rates that it had already allocated.");
    }

    public void Dispose() => _program.Dispose();

    private double Reach(int flow)
    {
        var totalMbps = 0.0;
        for (var (candidate, end) = _problem.CandidatesOf(flow); candidate < end; candidate++)
        {
            var narrowestMbps = double.PositiveInfinity;
            foreach (var link in _problem.LinksOf(candidate))
            {
                narrowestMbps = Math.Min(narrowestMbps, _problem.CapacityMbps[link]);
            }

            totalMbps += narrowestMbps;
        }

        return Math.Min(totalMbps, _problem.DemandMbps[flow]);
    }

    /// <summary>No less than the most that each link could be asked to carry.</summary>
    private double[] Offered() => _problem.Loads([.. ReachMbps.SelectMany((reach, flow) => Enumerable.Repeat(reach, CountOf(flow)))]);

    private int CountOf(int flow) => _problem.FirstCandidate[flow + 1] - _problem.FirstCandidate[flow];

    // Row f is flow f and variable c is candidate c. A link that cannot fill gets no row.
    private void Build(double[] offeredMbps)
    {
        var latencies = Enumerable.Range(0, _problem.CandidateCount).Select(_problem.LatencyOf).ToArray();
        var longest = latencies.DefaultIfEmpty().Max();
        for (var flow = 0; flow < _problem.FlowCount; flow++)
        {
            var row = _program.AddRow(0, 0);
            for (var (candidate, end) = _problem.CandidatesOf(flow); candidate < end; candidate++)
            {
                var penalty = longest > 0 ? LatencyPenalty * latencies[candidate] / longest : 0;
                _program.SetCoefficient(row, _program.AddVariable(objective: 1 - penalty), 1);
            }
        }

        var rowOfLink = _problem.CapacityMbps
            .Select(int? (capacity, link) =>
                offeredMbps[link] > capacity ? _program.AddRow(double.NegativeInfinity, capacity * _unitsPerMbps) : null)
            .ToArray();
        for (var candidate = 0; candidate < _problem.CandidateCount; candidate++)
        {
            foreach (var link in _problem.LinksOf(candidate))
            {
                if (rowOfLink[link] is { } row)
                {
                    _program.SetCoefficient(row, candidate, 1);
                }
            }
        }
    }
}
