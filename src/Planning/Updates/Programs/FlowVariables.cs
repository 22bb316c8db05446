using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Updates.Programs;

/// <summary>A tunnel's share of its flow's held rate: a variable of the program, or a constant.</summary>
internal readonly record struct Share(int Variable, double Constant)
{
    public bool IsConstant => Variable < 0;

    public static Share Of(int variable) => new(variable, 0);

    public static Share Fixed(double constant) => new(-1, constant);
}

/// <summary>
/// One flow's part of the <see cref="StageVariables"/>: each free tunnel's share in each stage, and the larger of its two shares in
/// each step. The larger shares add up to 1 plus what the flow moves, so a cost on them keeps needless changes out.
/// </summary>
internal sealed class FlowVariables
{
    private const double Noise = 1e-9;

    // A slight cost on what has yet to leave makes a flow that nothing hinders move once, and early.
    private const double LingerCost = 0.01;
    private const double DeadLinkLingerCost = 1;

    private readonly LinearProgram _program;
    private readonly Leeway _leeway;
    private readonly bool _isWhole;
    private readonly Share[][] _inStage;
    private readonly Share[][] _inStep;

    public FlowVariables(LinearProgram program, Transition transition, Leeway leeway, HeldFlow flow, int[] tunnels, int steps)
    {
        (_program, _leeway, _isWhole, HeldMbps, Tunnels) = (program, leeway, !flow.Flow.Splittable, flow.HeldMbps, tunnels);
        _inStage = new Share[tunnels.Length][];
        _inStep = new Share[tunnels.Length][];
        for (var i = 0; i < tunnels.Length; i++)
        {
            (_inStage[i], _inStep[i]) = AddTunnel(transition, tunnels[i], steps);
        }

        var freeShare = tunnels.Sum(tunnel => transition.EndMbps[tunnel]) / HeldMbps;
        for (var stage = 1; stage < steps; stage++)
        {
            var row = _isWhole ? program.AddRow(1, 1) : program.AddRow(freeShare, freeShare);
            foreach (var shares in _inStage)
            {
                program.SetCoefficient(row, shares[stage].Variable, 1);
            }
        }
    }

    public double HeldMbps { get; }

    public int[] Tunnels { get; }

    public IEnumerable<(int Tunnel, Share Share)> SharesDuring(int step) => Tunnels.Select((tunnel, i) => (tunnel, _inStep[i][step]));

    /// <summary>Writes the solution into the stages between. A rate that is unchanged but for noise is made exactly so.</summary>
    public void ReadInto(double[][] stagesMbps)
    {
        for (var i = 0; i < Tunnels.Length; i++)
        {
            var tunnel = Tunnels[i];
            for (var stage = 1; stage < stagesMbps.Length - 1; stage++)
            {
                var share = _program.Value(_inStage[i][stage].Variable);
                var rateMbps = HeldMbps * (_isWhole ? Math.Round(share) : share);
                var (previousMbps, endMbps) = (stagesMbps[stage - 1][tunnel], stagesMbps[^1][tunnel]);
                stagesMbps[stage][tunnel] =
                    Math.Abs(rateMbps - previousMbps) <= Noise * HeldMbps ? previousMbps
                    : Math.Abs(rateMbps - endMbps) <= Noise * HeldMbps ? endMbps
                    : rateMbps <= Noise * HeldMbps ? 0
                    : rateMbps;
            }
        }
    }

    private (Share[] InStage, Share[] InStep) AddTunnel(Transition transition, int tunnel, int steps)
    {
        var (start, end) = (transition.StartMbps[tunnel] / HeldMbps, transition.EndMbps[tunnel] / HeldMbps);
        var (lower, upper) = _isWhole ? (0, 1) : (_leeway.LowerMbps[tunnel] / HeldMbps, _leeway.UpperMbps[tunnel] / HeldMbps);
        var lingerCost = end >= start ? 0 : transition.CrossesDeadLink(tunnel) ? DeadLinkLingerCost : LingerCost;
        var inStage = new Share[steps + 1];
        (inStage[0], inStage[steps]) = (Share.Fixed(start), Share.Fixed(end));
        for (var stage = 1; stage < steps; stage++)
        {
            inStage[stage] = Share.Of(_program.AddVariable(lower, upper, lingerCost, _isWhole));
        }

        var inStep = new Share[steps];
        for (var step = 0; step < steps; step++)
        {
            var (before, after) = (inStage[step], inStage[step + 1]);
            inStep[step] = _leeway.IsDirect && !before.IsConstant && !after.IsConstant
                ? end > start ? Ordered(after, before) : Ordered(before, after)
                : Larger(before, after, lower, upper);
            if (!_leeway.IsDirect && !inStep[step].IsConstant)
            {
                _program.AddObjective(inStep[step].Variable, 1);
            }
        }

        return (inStage, inStep);
    }

    // Where one side is a constant at the edge of the range, the larger is known and needs no variable of its own.
    private Share Larger(Share a, Share b, double lower, double upper)
    {
        (a, b) = b.IsConstant ? (b, a) : (a, b);
        if (a.IsConstant && (a.Constant <= lower || a.Constant >= upper))
        {
            return a.Constant <= lower ? b : a;
        }

        var larger = Share.Of(_program.AddVariable(a.IsConstant ? a.Constant : lower, upper));
        return Ordered(a.IsConstant ? larger : Ordered(larger, a), b);
    }

    private Share Ordered(Share larger, Share smaller)
    {
        var row = _program.AddRow(0, double.PositiveInfinity);
        _program.SetCoefficient(row, larger.Variable, 1);
        _program.SetCoefficient(row, smaller.Variable, -1);
        return larger;
    }
}
