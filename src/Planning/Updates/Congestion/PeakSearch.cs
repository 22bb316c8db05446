using SwanOrleans.Planning.Updates.Programs;

namespace SwanOrleans.Planning.Updates.Congestion;

/// <param name="Mbps">Rates by stage and tunnel.</param>
/// <param name="Peak">As <see cref="PeakLimits"/> scores it.</param>
internal sealed record ScoredStages(double[][] Mbps, double Peak)
{
    public int Steps => Mbps.Length - 1;
}

/// <summary>The lowest peak in a given number of steps (MCUP; the congestion-minimizing update paper, sections 4 and 5).</summary>
/// <param name="IsExact">True to place unsplittable flows by an integer program, and false by rounding and greedy improvement.</param>
internal sealed record PeakSearch(Transition Transition, PeakLimits Limits, bool IsExact, int Seed, CancellationToken Cancellation)
{
    private const int MostExactChoices = 400;
    private const int MostDraws = 16;
    private const int FlowStepsOfAllDraws = 20_000;

    /// <summary>A peak that is low enough: nothing is moved to get below it.</summary>
    public double Target { get; init; }

    /// <summary>False to move each rate only towards its end, which is much quicker to solve.</summary>
    public bool MayDetour { get; init; } = true;

    /// <summary>The peak of the start or of the end, which no update can be below.</summary>
    public double PeakOfEnds =>
        Math.Max(Limits.Peak(LinkLoads.Of(Transition, Transition.StartMbps)), Limits.Peak(LinkLoads.Of(Transition, Transition.EndMbps)));

    public int FlowsWithChoice => Transition.Flows.Count(flow => flow.Tunnels.Count() > 1);

    public int WholeFlowsWithChoice => Transition.Flows.Count(flow => !flow.Flow.Splittable && flow.Tunnels.Count() > 1);

    /// <summary>The most steps for which an integer program is small enough.</summary>
    public int MostExactSteps => WholeFlowsWithChoice == 0
        ? int.MaxValue
        : 1 + (MostExactChoices / Transition.Flows.Select(flow => flow.Tunnels.Count()).Where(count => count > 1).Sum());

    public string TooLargeForExact(int steps) =>
        $"This update is too large to solve exactly in {steps} steps: {FlowsWithChoice} flows have a choice of tunnels, and their "
        + $"tunnels times the stages between may come to {MostExactChoices} at most. Ask for fewer steps, or for no exact answer.";

    public ScoredStages Scored(double[][] stagesMbps) => new(stagesMbps, Limits.Peak(LinkLoads.Worst(Transition, stagesMbps)));

    public ScoredStages Lowest(int steps)
    {
        var floor = Math.Max(Target, PeakOfEnds);
        var atOnce = Scored(Transition.AtOnce(steps));
        if (steps == 1 || atOnce.Peak <= floor + PeakLimits.Noise)
        {
            return atOnce;
        }

        var program = new PeakProgram(Transition, Limits, floor, Cancellation);
        var whole = IsExact ? WholeFlowMode.Integral : WholeFlowMode.Relaxed;
        var best = Better(atOnce, program.Solve(Leeway.Direct(Transition), atOnce.Mbps, whole));
        if (MayDetour && best.Peak > floor + PeakLimits.Noise)
        {
            best = Better(best, program.Solve(Leeway.Full(Transition), atOnce.Mbps, whole));
        }

        return IsExact || WholeFlowsWithChoice == 0 ? best : Better(atOnce, Improved(best, program, Math.Max(floor, best.Peak)));
    }

    public ScoredStages Better(ScoredStages known, double[][]? stagesMbps) =>
        stagesMbps is not null && Scored(stagesMbps) is var other && other.Peak < known.Peak - PeakLimits.Noise ? other : known;

    private double[][] Improved(ScoredStages relaxed, PeakProgram program, double floor)
    {
        var random = new Random(Seed);
        ScoredStages Draw()
        {
            var stagesMbps = RandomizedRounding.Round(Transition, relaxed.Mbps, random);
            new GreedyImprovement(Transition, Limits, stagesMbps).Run(floor, Cancellation);
            return Scored(stagesMbps);
        }

        var best = Draw();
        var draws = Math.Min(MostDraws, FlowStepsOfAllDraws / (FlowsWithChoice * relaxed.Steps));
        for (var draw = 1; draw < draws && best.Peak > floor + PeakLimits.Noise; draw++)
        {
            best = Better(best, Draw().Mbps);
        }

        // The splittable flows made way for fractions of the others, and can do better now that those are placed.
        if (best.Peak > floor + PeakLimits.Noise)
        {
            var leeway = MayDetour ? Leeway.Full(Transition) : Leeway.Direct(Transition);
            best = Better(best, program.Solve(leeway, best.Mbps, WholeFlowMode.Fixed));
        }

        // Takes back the moves that turned out to buy nothing.
        new GreedyImprovement(Transition, Limits, best.Mbps).Run(best.Peak < PeakLimits.Breach ? best.Peak : floor, Cancellation);
        return best.Mbps;
    }
}
