using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Optimum;

/// <summary>
/// The multi-class, multi-commodity flow of SWAN 6.2: the most that the links can carry at one time, on any paths and with no regard to
/// fairness. Each solve starts from the last. Not for use by two threads at once.
/// </summary>
public sealed class IntervalFlow : IDisposable
{
    // What a class is worth against the next.
    private const double Precedence = 30;

    private readonly LinearProgram _program = new() { Maximize = true };
    private readonly int[] _rates;
    private readonly double _unitMbps;

    /// <param name="flows">Their demands are not read.</param>
    public IntervalFlow(SiteView view, IReadOnlyList<Flow> flows)
    {
        _unitMbps = view.Links.Select(link => link.CapacityMbps).Where(mbps => mbps > 0).DefaultIfEmpty(1).Average() / 100;
        int[] linkRows = [.. view.Links.Select(link => _program.AddRow(0, link.CapacityMbps / _unitMbps))];
        _rates = [.. flows.Select(flow => _program.AddVariable(objective: Math.Pow(Precedence, TrafficClass.Background - flow.Class)))];
        foreach (var source in flows.Index().GroupBy(flow => flow.Item.Source))
        {
            var traffic = new SourceTraffic(_program, view, linkRows, source.Key);
            foreach (var (index, flow) in source)
            {
                _program.SetCoefficient(traffic.BalanceAt(flow.Destination), _rates[index], -1);
            }
        }
    }

    /// <returns>Each flow's rate.</returns>
    /// <exception cref="SolverException">No back end could solve the program.</exception>
    public double[] Carry(double[] demandsMbps, CancellationToken cancellationToken)
    {
        foreach (var (rate, mbps) in _rates.Zip(demandsMbps))
        {
            _program.SetVariableBounds(rate, 0, mbps / _unitMbps);
        }

        return _program.Solve(cancellationToken) == SolveOutcome.Optimal
            ? [.. _rates.Zip(demandsMbps, (rate, mbps) => Math.Clamp(_program.Value(rate) * _unitMbps, 0, mbps))]
            : throw new SolverException("The solver found no flow, although carrying nothing is one.");
    }

    public void Dispose() => _program.Dispose();
}
