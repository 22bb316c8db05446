namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>MCUP: the lowest peak load in a given number of steps.</summary>
internal sealed class MinCongestionMethod : IUpdateMethod
{
    private const int UsualSteps = 3;

    public string Name => UpdateMethods.MinCongestion;

    public UpdateOutcome Plan(Transition transition, UpdateOptions options, CancellationToken cancellationToken)
    {
        var (limits, steps) = (PeakLimits.OfCapacity(transition), options.Steps ?? UsualSteps);
        var search = new PeakSearch(transition, limits, options.Exact, options.Seed, cancellationToken);
        if (search.PeakOfEnds >= PeakLimits.Breach)
        {
            return Refusals.EndOverloads(transition, limits.Breached(LinkLoads.Of(transition, transition.EndMbps)));
        }

        if (options.Exact && steps > search.MostExactSteps)
        {
            return UpdateOutcome.Refused(search.TooLargeForExact(steps));
        }

        var (stagesMbps, peak) = search.Lowest(steps);
        if (peak >= PeakLimits.Breach)
        {
            return Refusals.Worsens(transition, steps, limits.Breached(LinkLoads.Worst(transition, stagesMbps)));
        }

        // Steps that were not asked for are left out if nothing moves in them.
        bool IsKept(double[] stage, int i) => options.Steps is not null || i < 2 || !stage.SequenceEqual(stagesMbps[i - 1]);
        return UpdateOutcome.Found(transition.ToUpdate(Name, [.. stagesMbps.Where(IsKept)]));
    }
}
