using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Updates.Programs;

/// <summary>What a program does with unsplittable flows.</summary>
internal enum WholeFlowMode
{
    Relaxed,
    Integral,

    /// <summary>They keep to the baseline.</summary>
    Fixed,
}

/// <summary>
/// The stages of an update in a linear program, whatever its limits and its goal. Only watched gauges get rows, and only flows that
/// could relieve one get variables; all others follow the baseline.
/// </summary>
internal sealed class StageVariables
{
    private readonly LinearProgram _program;
    private readonly Transition _transition;
    private readonly double[][] _baselineMbps;
    private readonly SortedSet<int> _watched;
    private readonly List<FlowVariables> _flows = [];
    private readonly Dictionary<int, int[]> _gaugesOf;

    /// <param name="baselineMbps">Rates by stage and tunnel, from the start to the end.</param>
    public StageVariables(
        LinearProgram program, Transition transition, Leeway leeway, double[][] baselineMbps, SortedSet<int> watched, WholeFlowMode whole)
    {
        (_program, _transition, _baselineMbps, _watched) = (program, transition, baselineMbps, watched);
        var isWatched = new bool[2 * transition.Links.Length];
        foreach (var gauge in watched)
        {
            isWatched[gauge] = true;
        }

        int[] Watched(int tunnel) => [.. LinkLoads.GaugesOf(transition.Tunnels[tunnel]).Where(gauge => isWatched[gauge])];
        bool Burdens(int tunnel) => Array.Exists(baselineMbps, stage => stage[tunnel] > 0) && Watched(tunnel).Length > 0;

        foreach (var flow in transition.Flows.Where(flow => flow.Flow.Splittable || whole != WholeFlowMode.Fixed))
        {
            if (leeway.FreeTunnels(flow) is { Length: > 1 } free && Array.Exists(free, Burdens))
            {
                var modelled = whole == WholeFlowMode.Relaxed ? flow with { Flow = flow.Flow with { Splittable = true } } : flow;
                _flows.Add(new(program, transition, leeway, modelled, free, baselineMbps.Length - 1));
            }
        }

        _gaugesOf = _flows.SelectMany(flow => flow.Tunnels).ToDictionary(tunnel => tunnel, Watched);
    }

    /// <summary>How many flows have variables.</summary>
    public int FlowCount => _flows.Count;

    /// <summary>Adds a row for each watched gauge, with what the variables put on it in one step. The caller sets its bounds.</summary>
    /// <param name="unitMbps">By gauge, the load that is 1 in its row.</param>
    /// <returns>With each row, the load that no variable changes.</returns>
    public (int Gauge, int Row, double FixedMbps)[] AddStep(int step, Func<int, double> unitMbps)
    {
        var rows = _watched.ToDictionary(gauge => gauge, _ => _program.AddRow(double.NegativeInfinity, 0));
        var (beforeMbps, afterMbps) = (_baselineMbps[step].ToArray(), _baselineMbps[step + 1].ToArray());
        foreach (var flow in _flows)
        {
            foreach (var (tunnel, share) in flow.SharesDuring(step))
            {
                beforeMbps[tunnel] = afterMbps[tunnel] = share.Constant * flow.HeldMbps;
                foreach (var gauge in share.IsConstant ? [] : _gaugesOf[tunnel])
                {
                    _program.SetCoefficient(rows[gauge], share.Variable, flow.HeldMbps / unitMbps(gauge));
                }
            }
        }

        var constant = LinkLoads.During(_transition, beforeMbps, afterMbps);
        return [.. _watched.Select(gauge => (gauge, rows[gauge], constant.Mbps[gauge]))];
    }

    /// <summary>The program's last solution, as rates by stage and tunnel.</summary>
    public double[][] Read()
    {
        double[][] stagesMbps = [.. _baselineMbps.Select(stage => stage.ToArray())];
        _flows.ForEach(flow => flow.ReadInto(stagesMbps));
        return stagesMbps;
    }
}
