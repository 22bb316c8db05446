using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Updates.Programs;

namespace SwanOrleans.Planning.Updates.Staged;

/// <summary>
/// Finds the fewest steps for which <see cref="StageProgram"/> has a solution. The small program without detours usually finds
/// them; the full one is solved to show that one step fewer is impossible, and searched further only if it is not.
/// </summary>
/// <param name="contested">The gauges that a single step would take over their limits.</param>
internal sealed class StepSearch(Transition transition, LinkLimits limits, int[] contested, CancellationToken cancellationToken)
{
    private readonly SortedSet<int> _watched = [.. contested];

    /// <returns>Rates by stage and tunnel, or null if <paramref name="mostSteps"/> are too few.</returns>
    public double[][]? Fewest(int mostSteps)
    {
        var direct = Search(Leeway.Direct(transition), mostSteps);
        var stepsToBeat = direct is null ? mostSteps : direct.Length - 2;
        if (stepsToBeat >= 2 && Leeway.Full(transition) is var full && Try(full, stepsToBeat) is { } detour)
        {
            return LowerPeak(Search(full, stepsToBeat - 1) ?? detour, isDirect: false);
        }

        return direct is null ? null : LowerPeak(direct, isDirect: true);
    }

    // Programs grow with their steps and most updates need few, so gallop up from two before bisecting.
    private double[][]? Search(Leeway leeway, int mostSteps)
    {
        double[][]? best = null;
        var (tooFew, enough) = (1, mostSteps + 1);
        while (enough - tooFew > 1)
        {
            var steps = best is null ? Math.Min(tooFew + ((tooFew + 1) / 2), mostSteps) : (tooFew + enough) / 2;
            if (Try(leeway, steps) is { } stagesMbps)
            {
                (best, enough) = (stagesMbps, steps);
            }
            else
            {
                tooFew = steps;
            }
        }

        return best;
    }

    // Only watched gauges have rows. That relaxes the program, so its "no" is final, while its "yes" must be checked on every link.
    private double[][]? Try(Leeway leeway, int steps)
    {
        var atOnce = transition.AtOnce(steps);
        while (true)
        {
            using var program = new StageProgram(transition, limits, leeway, atOnce, _watched);
            if (program.Solve(cancellationToken) is not { } stagesMbps)
            {
                return null;
            }

            var exceeded = limits.ExceededBy(LinkLoads.Worst(transition, stagesMbps));
            if (exceeded.Length == 0)
            {
                return stagesMbps;
            }

            if (_watched.IsSupersetOf(exceeded))
            {
                throw new SolverException($"The solver's update of {steps} steps overloads a link by more than rounding explains.");
            }

            _watched.UnionWith(exceeded);
        }
    }

    private double[][] LowerPeak(double[][] stagesMbps, bool isDirect)
    {
        var leeway = Leeway.Spanning(transition, stagesMbps, isDirect);
        var gauges = Enumerable.Range(0, limits.Mbps.Length);
        var (start, end) = (LinkLoads.Of(transition, transition.StartMbps), LinkLoads.Of(transition, transition.EndMbps));
        var floor = gauges.Where(limits.SharesPeak)
            .Select(gauge => Math.Max(start.Mbps[gauge], end.Mbps[gauge]) / limits.Mbps[gauge]).DefaultIfEmpty().Max();
        var highest = LinkLoads.Of(transition, leeway.UpperMbps);
        var watched = gauges.Where(gauge => highest.Mbps[gauge] > limits.Mbps[gauge] * (limits.SharesPeak(gauge) ? floor : 1));

        // A lower peak is only a preference: where rounding defeats this program, the stages in hand are still safe.
        using var program = new StageProgram(transition, limits, leeway, stagesMbps, [.. watched], floor);
        return program.Solve(cancellationToken) is { } lower && limits.ExceededBy(LinkLoads.Worst(transition, lower)).Length == 0
            ? lower
            : stagesMbps;
    }
}
