using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// The commodities' side of DUCE's program, over the choices that are open. A commodity rests on its first open choice, and a variable
/// moves a share from there to another, so one with a single choice costs the solver nothing.
/// </summary>
internal sealed class ShareProgram
{
    // A smaller share is the solver's noise, and would cost a tunnel.
    private const double Dust = 1e-6;

    private readonly LinearProgram _program;
    private readonly LoadRows _rows;
    private readonly Commodity[] _commodities;
    private readonly List<int>[] _open;
    private readonly Preferences? _preferences;
    private readonly int[] _firstVariable;
    private readonly List<(int Row, double Value)> _terms = [];

    public ShareProgram(LinearProgram program, LoadRows rows, Commodity[] commodities, List<int>[] open, Preferences? preferences)
    {
        (_program, _rows, _commodities, _open, _preferences) = (program, rows, commodities, open, preferences);
        _firstVariable = [.. commodities.Zip(open, Add)];
        foreach (var (row, constant) in rows.Constants.Index())
        {
            program.SetRowBounds(row, double.NegativeInfinity, -constant);
        }
    }

    /// <summary>The routing of the last solution.</summary>
    public double[][] Routing() => [.. _commodities.Select((commodity, index) =>
    {
        var (shares, open) = (commodity.AllOn(_open[index][0]), _open[index]);
        for (var at = 1; at < open.Count; at++)
        {
            shares[open[0]] -= shares[open[at]] = _program.Value(_firstVariable[index] + at - 1);
        }

        var total = shares.Sum(share => share < Dust ? 0 : share);
        return Array.ConvertAll(shares, share => share < Dust ? 0 : share / total);
    })];

    /// <summary>A commodity's best choice at the last solution's prices, and what it gains over the best that is open.</summary>
    public (int Choice, double Gain) BestChoice(int index)
    {
        var commodity = _commodities[index];
        var (best, lowest) = _open[index].Select(choice => (Choice: choice, Price: PriceOf(commodity, choice))).MinBy(open => open.Price);
        var paid = lowest;
        for (var choice = 0; choice < commodity.Choices.Length && lowest > 0; choice++)
        {
            if (PriceOf(commodity, choice) is var price && price < lowest)
            {
                (best, lowest) = (choice, price);
            }
        }

        return (best, paid - lowest);
    }

    private double CostOf(Commodity commodity, int choice) => _preferences?.CostOf(commodity, choice) ?? 0;

    private double PriceOf(Commodity commodity, int choice)
    {
        _terms.Clear();
        _rows.AddTerms(commodity, choice, 1, _terms);
        var price = CostOf(commodity, choice);
        foreach (var (row, value) in _terms)
        {
            price -= Math.Min(0, _program.Dual(row)) * value;
        }

        return price;
    }

    private int Add(Commodity commodity, List<int> open)
    {
        _terms.Clear();
        _rows.AddTerms(commodity, open[0], 1, _terms);
        _terms.ForEach(term => _rows.Constants[term.Row] += term.Value);
        var first = _program.VariableCount;
        int? whole = open.Count > 2 ? _program.AddRow(double.NegativeInfinity, 1) : null;
        foreach (var choice in open.Skip(1))
        {
            var moved = _program.AddVariable(0, 1, CostOf(commodity, choice) - CostOf(commodity, open[0]));
            _terms.Clear();
            _rows.AddTerms(commodity, choice, 1, _terms);
            _rows.AddTerms(commodity, open[0], -1, _terms);
            foreach (var (row, value) in _terms.AggregateBy(term => term.Row, 0.0, (sum, term) => sum + term.Value))
            {
                if (value != 0)
                {
                    _program.SetCoefficient(row, moved, value);
                }
            }

            if (whole is { } limit)
            {
                _program.SetCoefficient(limit, moved, 1);
            }
        }

        return first;
    }
}
