using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Planning.Stability;

/// <summary>
/// Puts flows back on the splits that they had, at their new rates, where that overloads no link and costs no latency. All go back
/// at once and those that do not fit return, because flows that an allocator has swapped can only be swapped back together.
/// </summary>
internal sealed class SplitKeeping
{
    // A split whose mean latency is higher by less than this part is as good.
    private const double LatencySlack = 1e-3;
    private const double Rounding = 1e-11;

    // What is left on a link that both splits cross, as a part of its capacity.
    private const double Noise = 1e-15;

    private readonly ClassProblem _problem;
    private readonly double[] _rates;
    private readonly double[] _start;
    private readonly List<Move> _moves = [];
    private readonly double[] _shift;
    private double[] _loads = [];

    private SplitKeeping(ClassProblem problem, double[] rates, double[] start) =>
        (_problem, _rates, _start, _shift) = (problem, rates, start, new double[problem.LinkCount]);

    /// <param name="rates">Feasible rates, which stay so. No flow's total changes.</param>
    public static void Apply(ClassProblem problem, double[] rates)
    {
        if (problem.StartMbps is { } start)
        {
            new SplitKeeping(problem, rates, start).Run();
        }
    }

    private void Run()
    {
        FindMoves();
        if (_moves.Count == 0)
        {
            return;
        }

        Choose(slowerToo: true);
        var (added, total) = (0.0, 0.0);
        foreach (var move in _moves)
        {
            (added, total) = move.IsKept ? (added + move.OldDelay - move.NewDelay, total + move.NewDelay) : (added, total);
        }

        if (added > LatencySlack * total)
        {
            Choose(slowerToo: false);
        }

        foreach (var move in _moves)
        {
            for (var (candidate, end) = _problem.CandidatesOf(move.Flow); move.IsKept && candidate < end; candidate++)
            {
                _rates[candidate] = _start[candidate] * move.Scale;
            }
        }
    }

    private void FindMoves()
    {
        for (var flow = 0; flow < _problem.FlowCount; flow++)
        {
            var (rate, oldRate) = (_problem.RateOf(_rates, flow), _problem.RateOf(_start, flow));
            var (scale, differs) = (rate / oldRate, false);
            for (var (candidate, end) = _problem.CandidatesOf(flow); scale > 0 && double.IsFinite(scale) && candidate < end; candidate++)
            {
                differs |= Math.Abs((_start[candidate] * scale) - _rates[candidate]) > Rounding * rate;
            }

            if (differs)
            {
                _moves.Add(new(flow, scale, scale * Delay(_start, flow), Delay(_rates, flow)));
            }
        }
    }

    private double Delay(double[] rates, int flow)
    {
        var total = 0.0;
        for (var (candidate, end) = _problem.CandidatesOf(flow); candidate < end; candidate++)
        {
            total += rates[candidate] > 0 ? rates[candidate] * _problem.LatencyOf(candidate) : 0;
        }

        return total;
    }

    private void Choose(bool slowerToo)
    {
        _loads = _problem.Loads(_rates);
        foreach (var move in _moves)
        {
            move.IsKept = slowerToo || move.IsAsGood;
            Shift(move, move.IsKept ? 1 : 0, _loads);
        }

        // A link is overloaded only by kept splits that add to it, so this ends with none overloaded.
        for (var returned = true; returned;)
        {
            returned = false;
            foreach (var move in _moves)
            {
                if (move.IsKept && Overloads(move, 1, isMade: true))
                {
                    Toggle(move);
                    returned = true;
                }
            }
        }

        // Where there is room, each flow takes the split that is better for itself.
        foreach (var move in _moves)
        {
            if (move.IsKept != move.IsAsGood && !Overloads(move, move.IsKept ? -1 : 1, isMade: false))
            {
                Toggle(move);
            }
        }
    }

    private void Toggle(Move move)
    {
        move.IsKept = !move.IsKept;
        Shift(move, move.IsKept ? 1 : -1, _loads);
    }

    /// <param name="direction">1 for the change from the new split to the old, and -1 for the reverse.</param>
    private void Shift(Move move, int direction, double[] loads)
    {
        for (var (candidate, end) = _problem.CandidatesOf(move.Flow); candidate < end; candidate++)
        {
            var change = direction * ((_start[candidate] * move.Scale) - _rates[candidate]);
            foreach (var link in change != 0 ? _problem.LinksOf(candidate) : [])
            {
                loads[link] += change;
            }
        }
    }

    private bool Overloads(Move move, int direction, bool isMade)
    {
        Shift(move, direction, _shift);
        var overloads = false;
        for (var (candidate, end) = _problem.CandidatesOf(move.Flow); candidate < end; candidate++)
        {
            foreach (var link in _start[candidate] > 0 || _rates[candidate] > 0 ? _problem.LinksOf(candidate) : [])
            {
                var (capacity, shift) = (_problem.CapacityMbps[link], _shift[link]);
                overloads |= shift > Noise * capacity && _loads[link] + (isMade ? 0 : shift) > capacity * (1 + Rounding);
                _shift[link] = 0;
            }
        }

        return overloads;
    }

    /// <summary>A flow whose split has changed. A delay is the sum of rate times latency, at the flow's new rate.</summary>
    private sealed record Move(int Flow, double Scale, double OldDelay, double NewDelay)
    {
        public bool IsKept { get; set; }

        public bool IsAsGood => OldDelay <= NewDelay * (1 + LatencySlack);
    }
}
