using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Updates.Staged;

/// <summary>
/// The program of SWAN's Figure 7 for a fixed number of steps, with both of its limits. Only watched gauges get rows, and only
/// flows that could relieve one get variables; all others follow the baseline. Rows are scaled to their limits.
/// </summary>
internal sealed class StageProgram : IDisposable
{
    private const double PeakCost = 1000;

    private readonly LinearProgram _program = new() { Tolerance = 1e-9 };
    private readonly double[][] _baselineMbps;
    private readonly List<FlowVariables> _flows = [];

    /// <param name="baselineMbps">Rates by stage and tunnel, from the start to the end.</param>
    /// <param name="peakFloor">
    /// If given, the peak is minimized down to this share of the limit, and unsplittable flows keep to the baseline.
    /// </param>
    public StageProgram(
        Transition transition, LinkLimits limits, Leeway leeway, double[][] baselineMbps, SortedSet<int> watched, double? peakFloor = null)
    {
        _baselineMbps = baselineMbps;
        var isWatched = new bool[limits.Mbps.Length];
        foreach (var gauge in watched)
        {
            isWatched[gauge] = true;
        }

        int[] Watched(int tunnel) => [.. LinkLoads.GaugesOf(transition.Tunnels[tunnel]).Where(gauge => isWatched[gauge])];
        bool Burdens(int tunnel) => Array.Exists(baselineMbps, stage => stage[tunnel] > 0) && Watched(tunnel).Length > 0;

        foreach (var flow in transition.Flows.Where(flow => flow.Flow.Splittable || peakFloor is null))
        {
            if (leeway.FreeTunnels(flow) is { Length: > 1 } free && Array.Exists(free, Burdens))
            {
                _flows.Add(new(_program, transition, leeway, flow, free, baselineMbps.Length - 1));
            }
        }

        var gaugesOf = _flows.SelectMany(flow => flow.Tunnels).ToDictionary(tunnel => tunnel, Watched);
        int? peak = peakFloor is { } floor ? _program.AddVariable(Math.Min(floor, 1), 1, PeakCost) : null;
        for (var step = 0; step < baselineMbps.Length - 1; step++)
        {
            AddStep(transition, limits, watched, gaugesOf, step, peak);
        }
    }

    /// <returns>Rates by stage and tunnel, or null if there are none within the limits.</returns>
    public double[][]? Solve(CancellationToken cancellationToken)
    {
        if (_program.Solve(cancellationToken) == SolveOutcome.Infeasible)
        {
            return null;
        }

        double[][] stagesMbps = [.. _baselineMbps.Select(stage => stage.ToArray())];
        _flows.ForEach(flow => flow.ReadInto(stagesMbps));
        return stagesMbps;
    }

    public void Dispose() => _program.Dispose();

    private void AddStep(
        Transition transition, LinkLimits limits, SortedSet<int> watched, Dictionary<int, int[]> gaugesOf, int step, int? peak)
    {
        var rows = watched.ToDictionary(gauge => gauge, _ => _program.AddRow(double.NegativeInfinity, 0));
        var (beforeMbps, afterMbps) = (_baselineMbps[step].ToArray(), _baselineMbps[step + 1].ToArray());
        foreach (var flow in _flows)
        {
            foreach (var (tunnel, share) in flow.SharesDuring(step))
            {
                beforeMbps[tunnel] = afterMbps[tunnel] = share.Constant * flow.HeldMbps;
                foreach (var gauge in share.IsConstant ? [] : gaugesOf[tunnel])
                {
                    _program.SetCoefficient(rows[gauge], share.Variable, flow.HeldMbps / limits.Mbps[gauge]);
                }
            }
        }

        var constant = LinkLoads.During(transition, beforeMbps, afterMbps);
        foreach (var (gauge, row) in rows)
        {
            var used = constant.Mbps[gauge] / limits.Mbps[gauge];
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
