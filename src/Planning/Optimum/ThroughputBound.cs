using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Optimum;

/// <summary>
/// The most that any routing could carry over a run of periods: a multi-commodity flow in each, on any paths and with a commodity for
/// each source, joined by the traffic that waits from one period to the next. Not for use by two threads at once.
/// </summary>
public sealed class ThroughputBound : IDisposable
{
    private readonly LinearProgram _program = new() { NeedsDuals = true };
    private readonly List<int> _losses = [];
    private readonly List<(int Period, int Link, int Variable)> _hops = [];
    private readonly int[][] _linkRows;
    private readonly int _scale;
    private readonly int _lossRow;
    private readonly double _unitMegabits;
    private readonly double _demandUnitMegabits;
    private readonly double _offered;

    /// <param name="pairs">Of different sites, in the order of each period's traffic.</param>
    /// <exception cref="ArgumentException">No period has any traffic.</exception>
    public ThroughputBound(IReadOnlyList<(string Source, string Destination)> pairs, IReadOnlyList<TrafficPeriod> periods)
    {
        var offeredMegabits = periods.Sum(period => period.UrgentMegabits.Sum() + period.DeferrableMegabits.Sum());
        if (offeredMegabits is not > 0)
        {
            throw new ArgumentException("No period has any traffic.", nameof(periods));
        }

        // Capacities and demands have units of their own, so that both are near 1 however far the demand is from filling the links.
        _offered = pairs.Count * periods.Count;
        _demandUnitMegabits = offeredMegabits / _offered;
        _unitMegabits = periods.Average(period => period.Seconds * period.View.Links.Average(link => link.CapacityMbps)) / 10;
        _scale = _program.AddVariable();
        _lossRow = _program.AddRow(double.NegativeInfinity, 0);
        _linkRows = new int[periods.Count][];

        var waiting = new int?[pairs.Count];
        var bySource = Enumerable.Range(0, pairs.Count).ToLookup(pair => pairs[pair].Source);
        foreach (var (index, period) in periods.Index())
        {
            _linkRows[index] =
                [.. period.View.Links.Select(link => _program.AddRow(0, link.CapacityMbps * period.Seconds / _unitMegabits))];
            foreach (var source in bySource)
            {
                var commodity = new Commodity(_program, period.View, _linkRows[index], source.Key);
                _hops.AddRange(commodity.Hops.Select(hop => (index, hop.Link, hop.Variable)));
                foreach (var pair in source)
                {
                    var balance = commodity.BalanceAt(pairs[pair].Destination);
                    waiting[pair] = AddDemand(balance, period, pair, waiting[pair], isLast: index == periods.Count - 1);
                }
            }
        }
    }

    /// <summary>The highest factor on all traffic at which at most <paramref name="lostShare"/> of it is lost or left waiting.</summary>
    /// <returns>With it, by period and link, what more capacity would add to it, in no particular unit.</returns>
    /// <exception cref="SolverException">No back end could solve the program.</exception>
    public (double Scale, double[][] Prices) HighestScale(double lostShare, CancellationToken cancellationToken)
    {
        _program.SetCoefficient(_lossRow, _scale, -lostShare * _offered);
        _program.SetRowBounds(_lossRow, double.NegativeInfinity, 0);
        _program.SetVariableBounds(_scale, 0, double.PositiveInfinity);
        Minimize(costOfScale: -_offered, costOfLoss: 0, costOfHop: 0, cancellationToken);
        return (
            _program.Value(_scale) * _unitMegabits / _demandUnitMegabits,
            Array.ConvertAll(_linkRows, rows => Array.ConvertAll(rows, row => -_program.Dual(row))));
    }

    /// <summary>The least part of the traffic that is lost or left waiting at a scale, and what each link then carries by period.</summary>
    /// <exception cref="SolverException">No back end could solve the program.</exception>
    public (double LostShare, double[][] Megabits) Carry(double scale, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        var inUnits = scale * _demandUnitMegabits / _unitMegabits;
        _program.SetRowBounds(_lossRow, double.NegativeInfinity, double.PositiveInfinity);
        _program.SetVariableBounds(_scale, inUnits, inUnits);
        Minimize(costOfScale: 0, costOfLoss: 1, Commodity.CostOfHop, cancellationToken);

        var megabits = Array.ConvertAll(_linkRows, rows => new double[rows.Length]);
        _hops.ForEach(hop => megabits[hop.Period][hop.Link] += _program.Value(hop.Variable) * _unitMegabits);
        return (Math.Max(0, _losses.Sum(_program.Value) / (inUnits * _offered)), megabits);
    }

    public void Dispose() => _program.Dispose();

    /// <summary>Delivered + lost + left waiting = offered + found waiting.</summary>
    /// <returns>The variable of what is left waiting.</returns>
    private int? AddDemand(int balance, TrafficPeriod period, int pair, int? found, bool isLast)
    {
        var (urgent, deferrable) = (period.UrgentMegabits[pair], period.DeferrableMegabits[pair]);
        _program.SetCoefficient(balance, _scale, -(urgent + deferrable) / _demandUnitMegabits);
        if (found is not null)
        {
            _program.SetCoefficient(balance, found.Value, -1);
        }

        if (isLast || urgent > 0)
        {
            _losses.Add(_program.AddVariable());
            _program.SetCoefficient(balance, _losses[^1], 1);
            _program.SetCoefficient(_lossRow, _losses[^1], 1);
        }

        if (isLast || (found is null && deferrable == 0))
        {
            return null;
        }

        // Without this row urgent traffic could wait, and so could traffic that is only passing through.
        var (left, growth) = (_program.AddVariable(), _program.AddRow(double.NegativeInfinity, 0));
        _program.SetCoefficient(balance, left, 1);
        _program.SetCoefficient(growth, left, 1);
        _program.SetCoefficient(growth, _scale, -deferrable / _demandUnitMegabits);
        if (found is not null)
        {
            _program.SetCoefficient(growth, found.Value, -1);
        }

        return left;
    }

    private void Minimize(double costOfScale, double costOfLoss, double costOfHop, CancellationToken cancellationToken)
    {
        _program.SetObjective(_scale, costOfScale);
        _losses.ForEach(loss => _program.SetObjective(loss, costOfLoss));
        _hops.ForEach(hop => _program.SetObjective(hop.Variable, costOfHop));
        if (_program.Solve(cancellationToken) != SolveOutcome.Optimal)
        {
            throw new SolverException("The solver found no flow, although carrying nothing is one.");
        }
    }
}
