using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Updates.Staged;

namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>What a <see cref="PeakProgram"/> does with unsplittable flows.</summary>
internal enum WholeFlows
{
    Relaxed,
    Integral,

    /// <summary>They keep to the baseline.</summary>
    Fixed,
}

/// <summary>
/// Program (1) of the congestion-minimizing update paper: the lowest peak in a fixed number of steps. Only gauges that are seen to
/// exceed the peak get rows, and only flows that could relieve one get variables; all others follow the baseline.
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
    public double[][]? Solve(Leeway leeway, double[][] baselineMbps, WholeFlows whole)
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

    private (double[][] StagesMbps, double Peak)? Solve(Leeway leeway, double[][] baselineMbps, WholeFlows whole, SortedSet<int> watched)
    {
        int[] Watched(int tunnel) => [.. LinkLoads.GaugesOf(transition.Tunnels[tunnel]).Where(watched.Contains)];
        bool Burdens(int tunnel) => Array.Exists(baselineMbps, stage => stage[tunnel] > 0) && Watched(tunnel).Length > 0;

        using var program = new LinearProgram { Tolerance = 1e-9, MostNodes = MostNodes };
        var flows = new List<FlowVariables>();
        foreach (var flow in transition.Flows.Where(flow => flow.Flow.Splittable || whole != WholeFlows.Fixed))
        {
            if (leeway.FreeTunnels(flow) is { Length: > 1 } free && Array.Exists(free, Burdens))
            {
                var modelled = whole == WholeFlows.Relaxed ? flow with { Flow = flow.Flow with { Splittable = true } } : flow;
                flows.Add(new(program, transition, leeway, modelled, free, baselineMbps.Length - 1));
            }
        }

        var gaugesOf = flows.SelectMany(flow => flow.Tunnels).ToDictionary(tunnel => tunnel, Watched);
        var peak = program.AddVariable(floor, objective: PeakCostPerFlow * (flows.Count + 1));
        for (var step = 0; step < baselineMbps.Length - 1; step++)
        {
            var rows = watched.ToDictionary(gauge => gauge, _ => program.AddRow(double.NegativeInfinity, 0));
            var (beforeMbps, afterMbps) = (baselineMbps[step].ToArray(), baselineMbps[step + 1].ToArray());
            foreach (var flow in flows)
            {
                foreach (var (tunnel, share) in flow.SharesDuring(step))
                {
                    beforeMbps[tunnel] = afterMbps[tunnel] = share.Constant * flow.HeldMbps;
                    foreach (var gauge in share.IsConstant ? [] : gaugesOf[tunnel])
                    {
                        program.SetCoefficient(rows[gauge], share.Variable, flow.HeldMbps / UnitMbps(gauge));
                    }
                }
            }

            var constant = LinkLoads.During(transition, beforeMbps, afterMbps);
            foreach (var (gauge, row) in rows)
            {
                var roomMbps = (limits.IsHard[gauge] ? limits.Mbps[gauge] : 0) - constant.Mbps[gauge];
                program.SetRowBounds(row, double.NegativeInfinity, roomMbps / UnitMbps(gauge));
                if (!limits.IsHard[gauge])
                {
                    program.SetCoefficient(row, peak, -1);
                }
            }
        }

        var outcome = program.Solve(cancellationToken);
        WasStopped |= outcome is SolveOutcome.Unproved or SolveOutcome.Undecided;
        if (outcome is SolveOutcome.Infeasible or SolveOutcome.Undecided)
        {
            return null;
        }

        double[][] stagesMbps = [.. baselineMbps.Select(stage => stage.ToArray())];
        flows.ForEach(flow => flow.ReadInto(stagesMbps));
        return (stagesMbps, program.Value(peak));
    }

    private double UnitMbps(int gauge) => limits.Mbps[gauge] > 0 ? limits.Mbps[gauge] : 1;
}
