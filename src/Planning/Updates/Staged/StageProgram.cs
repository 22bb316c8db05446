using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Updates.Programs;

namespace SwanOrleans.Planning.Updates.Staged;

/// <summary>The program of SWAN's Figure 7 for a fixed number of steps, with both of its limits. Rows are scaled to them.</summary>
internal sealed class StageProgram : IDisposable
{
    private const double PeakCost = 1000;

    private readonly LinearProgram _program = new() { Tolerance = 1e-9 };
    private readonly StageVariables _stages;

    /// <param name="baselineMbps">Rates by stage and tunnel, from the start to the end.</param>
    /// <param name="peakFloor">
    /// If given, the peak is minimized down to this share of the limit, and unsplittable flows keep to the baseline.
    /// </param>
    public StageProgram(
        Transition transition, LinkLimits limits, Leeway leeway, double[][] baselineMbps, SortedSet<int> watched, double? peakFloor = null)
    {
        var whole = peakFloor is null ? WholeFlowMode.Integral : WholeFlowMode.Fixed;
        _stages = new(_program, transition, leeway, baselineMbps, watched, whole);
        int? peak = peakFloor is { } floor ? _program.AddVariable(Math.Min(floor, 1), 1, PeakCost) : null;
        for (var step = 0; step < baselineMbps.Length - 1; step++)
        {
            AddStep(limits, step, peak);
        }
    }

    /// <returns>Rates by stage and tunnel, or null if there are none within the limits.</returns>
    public double[][]? Solve(CancellationToken cancellationToken) =>
        _program.Solve(cancellationToken) == SolveOutcome.Infeasible ? null : _stages.Read();

    public void Dispose() => _program.Dispose();

    private void AddStep(LinkLimits limits, int step, int? peak)
    {
        foreach (var (gauge, row, fixedMbps) in _stages.AddStep(step, gauge => limits.Mbps[gauge]))
        {
            var used = fixedMbps / limits.Mbps[gauge];
            if (peak is { } variable && limits.SharesPeak(gauge))
            {
                _program.SetCoefficient(row, variable, -1);
                _program.SetRowBounds(row, double.NegativeInfinity, -used);
            }
            else
            {
                _program.SetRowBounds(row, double.NegativeInfinity, 1 - used);
            }
        }
    }
}
