using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>
/// A multi-commodity flow program that maximizes, with each flow held within a range that may change between solves. Row f is flow f
/// and variable c is candidate c. Ranges and answers are in Mbps; whatever is added to <see cref="Linear"/> is in the scale's units.
/// </summary>
internal sealed class FlowProgram
{
    /// <summary>A dual value or reduced cost below this is noise, for an objective whose coefficients are near 1.</summary>
    public const double LeastPrice = 1e-6;

    // The epsilon of SWAN's Figure 6: what the longest path loses against one of no latency.
    private const double LatencyPenalty = 1e-3;

    // The last solution meets the next floors only within tolerance, so a solver may need them eased.
    private static readonly double[] Easings = [0, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3];

    private readonly ClassProblem _problem;
    private readonly double[] _length;
    private readonly List<(int Row, double Capacity)> _linkRows = [];

    /// <param name="linear">An empty program, which stays its caller's to dispose of.</param>
    public FlowProgram(ClassProblem problem, LinearProgram linear)
    {
        (_problem, Linear, Scale) = (problem, linear, new(problem));
        (FloorMbps, CeilingMbps) = (new double[problem.FlowCount], [.. Scale.ReachMbps]);
        double[] latencies = [.. Enumerable.Range(0, problem.CandidateCount).Select(problem.LatencyOf)];
        var longest = latencies.DefaultIfEmpty().Max();
        _length = longest > 0 ? Array.ConvertAll(latencies, latency => latency / longest) : latencies;
        Build();
    }

    public LinearProgram Linear { get; }

    public FlowScale Scale { get; }

    /// <summary>The least rate of each flow, at first 0. Together they must be feasible.</summary>
    public double[] FloorMbps { get; }

    /// <summary>The highest rate of each flow, at first its reach.</summary>
    public double[] CeilingMbps { get; }

    /// <summary>Sets what a unit of each candidate's traffic is worth, given its flow and its latency as a part of the longest.</summary>
    public void SetWorth(Func<int, double, double> worth)
    {
        for (var flow = 0; flow < _problem.FlowCount; flow++)
        {
            for (var (candidate, end) = _problem.CandidatesOf(flow); candidate < end; candidate++)
            {
                Linear.SetObjective(candidate, worth(flow, _length[candidate]));
            }
        }
    }

    /// <summary>The objective of SWAN's Figure 6: the most traffic, with a small penalty for latency.</summary>
    public void SeekTrafficOnShortPaths() => SetWorth((_, length) => 1 - (LatencyPenalty * length));

    /// <returns>A rate for each candidate.</returns>
    public double[] Solve(CancellationToken cancellationToken)
    {
        SolverException? failure = null;
        foreach (var easing in Easings)
        {
            for (var flow = 0; flow < _problem.FlowCount; flow++)
            {
                Linear.SetRowBounds(flow, FloorMbps[flow] * (1 - easing) * Scale.UnitsPerMbps, CeilingMbps[flow] * Scale.UnitsPerMbps);
            }

            try
            {
                if (Linear.Solve(cancellationToken) == SolveOutcome.Optimal)
                {
                    return [.. Enumerable.Range(0, _problem.CandidateCount).Select(column => Linear.Value(column) / Scale.UnitsPerMbps)];
                }
            }
            catch (SolverException abnormal)
            {
                failure = abnormal;
            }
        }

        throw failure ?? new SolverException("The solver found no way to keep rates that it had already allocated.");
    }

    /// <summary>Gives every flow what <paramref name="rates"/> does, at the lowest latency. Of equal routes, the start's win.</summary>
    public double[] Shorten(double[] rates, CancellationToken cancellationToken)
    {
        for (var flow = 0; flow < _problem.FlowCount; flow++)
        {
            FloorMbps[flow] = CeilingMbps[flow] = Math.Clamp(_problem.RateOf(rates, flow), 0, Scale.ReachMbps[flow]);
        }

        return Shorten(cancellationToken);
    }

    /// <summary>The same for flows whose floors have met their ceilings.</summary>
    public double[] Shorten(CancellationToken cancellationToken)
    {
        for (var candidate = 0; candidate < _problem.CandidateCount; candidate++)
        {
            var discount = _problem.StartMbps?[candidate] > 0 ? EarlierSplits.WorthMoving : 0;
            Linear.SetObjective(candidate, -_length[candidate] * (1 - discount));
        }

        return Solve(cancellationToken);
    }

    /// <summary>Bars the candidates that, by their reduced costs, no optimum of the last solve uses.</summary>
    public void CloseCostlyCandidates()
    {
        for (var candidate = 0; candidate < _problem.CandidateCount; candidate++)
        {
            if (Linear.ReducedCost(candidate) < -LeastPrice)
            {
                Linear.SetVariableBounds(candidate, 0, 0);
            }
        }
    }

    /// <summary>
    /// Leaves only the optima of the last solve feasible, by complementary slackness. A bound on the objective would do so too, but its
    /// tolerance could swallow a small flow whole.
    /// </summary>
    public void KeepOptimal()
    {
        CloseCostlyCandidates();
        foreach (var flow in Enumerable.Range(0, _problem.FlowCount).Where(flow => Math.Abs(Linear.Dual(flow)) > LeastPrice))
        {
            FloorMbps[flow] = CeilingMbps[flow] = Linear.Dual(flow) > 0 ? CeilingMbps[flow] : FloorMbps[flow];
        }

        foreach (var (row, capacity) in _linkRows.Where(link => Linear.Dual(link.Row) > LeastPrice))
        {
            Linear.SetRowBounds(row, capacity, capacity);
        }
    }

    private void Build()
    {
        Linear.Maximize = true;
        for (var flow = 0; flow < _problem.FlowCount; flow++)
        {
            var row = Linear.AddRow(0, 0);
            for (var (candidate, end) = _problem.CandidatesOf(flow); candidate < end; candidate++)
            {
                Linear.SetCoefficient(row, Linear.AddVariable(), 1);
            }
        }

        var rowOfLink = new int?[_problem.LinkCount];
        for (var link = 0; link < _problem.LinkCount; link++)
        {
            // A link that cannot fill needs no row.
            if (Scale.OfferedMbps[link] > _problem.CapacityMbps[link])
            {
                var capacity = _problem.CapacityMbps[link] * Scale.UnitsPerMbps;
                _linkRows.Add((Linear.AddRow(double.NegativeInfinity, capacity), capacity));
                rowOfLink[link] = _linkRows[^1].Row;
            }
        }

        for (var candidate = 0; candidate < _problem.CandidateCount; candidate++)
        {
            foreach (var link in _problem.LinksOf(candidate))
            {
                if (rowOfLink[link] is { } row)
                {
                    Linear.SetCoefficient(row, candidate, 1);
                }
            }
        }
    }
}
