using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Updates.Programs;

namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>
/// Program (1) of the congestion-minimizing update paper: the lowest peak in a fixed number of steps. A gauge is watched once it
/// is seen to exceed the peak.
/// </summary>
/// <param name="floor">A peak that is low enough.</param>
internal sealed class PeakProgram(Transition transition, PeakLimits limits, double floor, CancellationToken cancellationToken)
{
    // Changes of split cost about 1 a flow, so all of them together outweigh no more than a hundred-thousandth of the peak.
    private const double PeakCostPerFlow = 1e5;

    /// <inheritdoc cref="LinearProgram.MostNodes"/>
    public int? MostNodes { get; init; }

    /// <summary>True once a search has run out of nodes, so that a lower peak may exist.</summary>
    public bool WasStopped { get; private set; }

    /// <param name="baselineMbps">Rates by stage and tunnel, from the start to the end.</param>
    /// <returns>The same for the lowest peak, or null if the hard limits cannot be kept.</returns>
    public double[][]? Solve(Leeway leeway, double[][] baselineMbps, WholeFlowMode whole)
    {
        SortedSet<int> watched = [.. limits.Above(floor, LinkLoads.Worst(transition, baselineMbps))];
        var stagesMbps = baselineMbps;
        for (var rows = 0; rows < watched.Count;)
        {
            rows = watched.Count;
            if (Solve(leeway, baselineMbps, whole, watched) is not var (solved, peak))
            {
                return null;
            }

            stagesMbps = solved;
            watched.UnionWith(limits.Above(peak, LinkLoads.Worst(transition, stagesMbps)));
        }

        return stagesMbps;
    }

    private (double[][] StagesMbps, double Peak)? Solve(Leeway leeway, double[][] baselineMbps, WholeFlowMode whole, SortedSet<int> watched)
    {
        using var program = new LinearProgram { Tolerance = 1e-9, MostNodes = MostNodes };
        var stages = new StageVariables(program, transition, leeway, baselineMbps, watched, whole);
        var peak = program.AddVariable(floor, objective: PeakCostPerFlow * (stages.FlowCount + 1));
        for (var step = 0; step < baselineMbps.Length - 1; step++)
        {
            foreach (var (gauge, row, fixedMbps) in stages.AddStep(step, UnitMbps))
            {
                var roomMbps = (limits.IsHard[gauge] ? limits.Mbps[gauge] : 0) - fixedMbps;
                program.SetRowBounds(row, double.NegativeInfinity, roomMbps / UnitMbps(gauge));
                if (!limits.IsHard[gauge])
                {
                    program.SetCoefficient(row, peak, -1);
                }
            }
        }

        var outcome = program.Solve(cancellationToken);
        WasStopped |= outcome is SolveOutcome.Unproved or SolveOutcome.Undecided;
        return outcome is SolveOutcome.Infeasible or SolveOutcome.Undecided ? null : (stages.Read(), program.Value(peak));
    }

    private double UnitMbps(int gauge) => limits.Mbps[gauge] > 0 ? limits.Mbps[gauge] : 1;
}
