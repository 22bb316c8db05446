using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Optimum;

/// <summary>
/// The most that any routing could carry over a run of periods, on any paths, when some traffic may wait for a later period. All starts on
/// its path of fewest hops, and a diversion to another path, to a later period or to loss enters the program only when the prices favour
/// it (column generation). A scale divides capacities in place of multiplying demands. Not for use by two threads at once.
/// </summary>
public sealed class ThroughputBound : IDisposable
{
    private const double LeastSaving = 1e-7;
    private const double Exact = 1e-9;
    private const double FirstStride = 0.02;
    private const double LongestStride = 0.15;

    // A few large diversions relieve a link, and the prices then favour few of the small ones.
    private const int DiversionsAtOnce = 400;

    // An overflow keeps the program feasible until the diversions are there. It costs more than loss, so none is left at the end.
    private const double CostOfOverflow = 2;

    private readonly LinearProgram _program = new() { NeedsDuals = true, PrefersPrimal = true };
    private readonly PathGraph[] _graphs;
    private readonly Consignment[] _consignments;
    private readonly (int Row, double UsualLoad, double Capacity)[][] _links;
    private readonly double _offered;
    private readonly double _unitMegabits;

    /// <param name="pairs">Of different sites, in the order of each period's traffic.</param>
    /// <exception cref="ArgumentException">No period has any traffic.</exception>
    public ThroughputBound(IReadOnlyList<(string Source, string Destination)> pairs, IReadOnlyList<TrafficPeriod> periods)
    {
        _offered = pairs.Count * periods.Count;
        _unitMegabits = periods.Sum(period => period.UrgentMegabits.Sum() + period.DeferrableMegabits.Sum()) / _offered;
        if (_unitMegabits is not > 0)
        {
            throw new ArgumentException("No period has any traffic.", nameof(periods));
        }

        _graphs = [.. periods.Select(period => PathGraph.Of(period.View))];
        _consignments = [.. periods.SelectMany((period, at) => pairs.SelectMany((pair, index) => new Consignment[]
        {
            new(pair.Source, pair.Destination, at, at, period.UrgentMegabits[index] / _unitMegabits),
            new(pair.Source, pair.Destination, at, periods.Count - 1, period.DeferrableMegabits[index] / _unitMegabits),
        })).Where(consignment => consignment.Amount > 0)];
        foreach (var (consignment, fate, _) in Cheapest(ByLink(), double.PositiveInfinity))
        {
            consignment.Usual = fate;
        }

        _links = [.. Tally().Loads.Zip(periods, (loads, period) => loads
            .Zip(period.View.Links, (load, link) => (AddLink(), load, link.CapacityMbps * period.Seconds / _unitMegabits)).ToArray())];
    }

    /// <summary>The highest factor on all traffic at which at most <paramref name="lostShare"/> of it is lost or left waiting.</summary>
    /// <param name="lostShare">Below 1, and above the part of the traffic that has no path.</param>
    /// <param name="guess">A scale near the answer, if one is known.</param>
    /// <returns>With it, by period and link, the traffic that a unit more of capacity would save.</returns>
    /// <exception cref="SolverException">No back end could solve the program.</exception>
    public (double Scale, double[][] Prices) HighestScale(double lostShare, double? guess, CancellationToken cancellationToken)
    {
        var links = _links.SelectMany(period => period).ToArray();
        var (scale, stride) = (guess ?? links.Where(link => link.UsualLoad > 0).Min(link => link.Capacity / link.UsualLoad), FirstStride);
        double excess;
        for (; (excess = Excess()) < -Exact; stride = Math.Min(2 * stride, LongestStride))
        {
            scale *= 1 + stride;
        }

        // Loss is convex and piecewise linear in 1 / scale, so Newton's method ends in a few steps, and never passes the answer.
        for (; excess > Exact; excess = Excess())
        {
            var slope = links.Sum(link => link.Capacity * PriceOf(link.Row)) / _offered;
            ArgumentOutOfRangeException.ThrowIfZero(slope, nameof(lostShare));
            scale = 1 / ((1 / scale) + (excess / slope));
        }

        return (scale, Prices());

        double Excess() => Carry(scale, cancellationToken).LostShare - lostShare;
    }

    /// <summary>The least part of the traffic that is lost or left waiting at a scale, and what each link then carries by period.</summary>
    /// <exception cref="SolverException">No back end could solve the program.</exception>
    public (double LostShare, double[][] Megabits) Carry(double scale, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        foreach (var (row, usualLoad, capacity) in _links.SelectMany(period => period))
        {
            _program.SetRowBounds(row, double.NegativeInfinity, (capacity / scale) - usualLoad);
        }

        do
        {
            if (_program.Solve(cancellationToken) != SolveOutcome.Optimal)
            {
                throw new SolverException("The solver found no flow, although every link may overflow.");
            }
        }
        while (AddDiversions());

        var (lost, loads) = Tally();
        return (Math.Max(0, lost / _offered), [.. loads.Select(period => Array.ConvertAll(period, load => load * scale * _unitMegabits))]);
    }

    public void Dispose() => _program.Dispose();

    private int AddLink()
    {
        var row = _program.AddRow(double.NegativeInfinity, 0);
        _program.SetCoefficient(row, _program.AddVariable(objective: CostOfOverflow), -1);
        return row;
    }

    private bool AddDiversions()
    {
        var prices = Prices();
        var best = Cheapest(prices, priceOfLoss: 1)
            .Select(offer => (offer.Consignment, offer.Fate, Saving: Paid(offer.Consignment) - offer.Price))
            .Where(offer => offer.Saving > LeastSaving && !offer.Consignment.Diversions.Exists(other => other.Fate.IsSameAs(offer.Fate)))
            .OrderByDescending(offer => offer.Saving * offer.Consignment.Amount).Take(DiversionsAtOnce).ToList();
        best.ForEach(offer => Divert(offer.Consignment, offer.Fate));
        return best.Count > 0;

        double Paid(Consignment consignment) => consignment.Usual.Loss
            + consignment.Usual.Links.Sum(link => prices[consignment.Usual.Period][link])
            + (consignment.Row is { } row ? _program.Dual(row) : 0);
    }

    private void Divert(Consignment consignment, Fate fate)
    {
        var variable = _program.AddVariable(objective: fate.Loss - consignment.Usual.Loss);
        consignment.Diversions.Add((fate, variable));
        _program.SetCoefficient(consignment.Row ??= _program.AddRow(double.NegativeInfinity, consignment.Amount), variable, 1);
        int[] joined = [.. RowsOf(fate)], left = [.. RowsOf(consignment.Usual)];
        foreach (var (row, sign) in joined.Except(left).Select(row => (row, 1)).Concat(left.Except(joined).Select(row => (row, -1))))
        {
            _program.SetCoefficient(row, variable, sign);
        }
    }

    private IEnumerable<int> RowsOf(Fate fate) => fate.Links.Select(link => _links[fate.Period][link].Row);

    private double PriceOf(int linkRow) => Math.Max(0, -_program.Dual(linkRow));

    private double[][] Prices() => Array.ConvertAll(_links, period => Array.ConvertAll(period, link => PriceOf(link.Row)));

    private double[][] ByLink() => Array.ConvertAll(_graphs, graph => new double[graph.Links.Length]);

    private IEnumerable<(Consignment Consignment, Fate Fate, double Price)> Cheapest(double[][] prices, double priceOfLoss) =>
        from consignment in _consignments
        group consignment by consignment.Source into source
        let trees = _graphs.Zip(prices, (graph, linkPrices) => new PricedTree(graph, source.Key, linkPrices)).ToArray()
        from consignment in source
        let cheapest = consignment.Cheapest(trees, priceOfLoss)
        select (consignment, cheapest.Fate, cheapest.Price);

    private (double Lost, double[][] Loads) Tally()
    {
        var (lost, loads) = (0.0, ByLink());
        foreach (var consignment in _consignments)
        {
            Add(consignment.Usual, consignment.Amount - consignment.Diversions.Sum(other => _program.Value(other.Variable)));
            consignment.Diversions.ForEach(other => Add(other.Fate, _program.Value(other.Variable)));
        }

        return (lost, loads);

        void Add(Fate fate, double amount)
        {
            lost += fate.Loss * amount;
            Array.ForEach(fate.Links, link => loads[fate.Period][link] += amount);
        }
    }
}
