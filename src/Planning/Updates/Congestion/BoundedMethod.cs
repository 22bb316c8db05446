namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>BCUP: the fewest steps in which no link's load exceeds a bound.</summary>
internal sealed class BoundedMethod : IUpdateMethod
{
    // Unasked, a small update is searched further than a large one.
    private const int FlowStepsUnasked = 20_000;
    private const int LeastStepsUnasked = 9;
    private const int MostStepsUnasked = 99;

    public string Name => UpdateMethods.Bounded;

    public UpdateOutcome Plan(Transition transition, UpdateOptions options, CancellationToken cancellationToken)
    {
        var maxLoad = options.MaxLoad ?? 1;
        var limits = PeakLimits.OfCapacity(transition, Math.Min(1, maxLoad));
        var search = new PeakSearch(transition, limits, options.Exact, options.Seed, cancellationToken);
        if (search.PeakOfEnds >= PeakLimits.Breach)
        {
            return Refusals.EndOverloads(transition, limits.Breached(LinkLoads.Of(transition, transition.EndMbps)));
        }

        var mostSteps = options.Steps ?? (options.Exact
            ? Math.Clamp(search.MostExactSteps, 2, LeastStepsUnasked)
            : Math.Clamp(FlowStepsUnasked / Math.Max(1, search.FlowsWithChoice), LeastStepsUnasked, MostStepsUnasked));
        if (options.Exact && mostSteps > search.MostExactSteps)
        {
            return UpdateOutcome.Refused(search.TooLargeForExact(mostSteps));
        }

        var best = new InsertionSearch(search with { Target = Math.Max(maxLoad, search.PeakOfEnds) }).Fewest(mostSteps);
        if (best.Peak >= PeakLimits.Breach)
        {
            return Refusals.Worsens(transition, mostSteps, limits.Breached(LinkLoads.Worst(transition, best.Mbps)));
        }

        return best.Peak <= PeakLimits.Allowing(maxLoad)
            ? UpdateOutcome.Found(transition.ToUpdate(Name, best.Mbps))
            : UpdateOutcome.Refused(
                $"No update of at most {Refusals.Steps(mostSteps)} was found that keeps the load within {maxLoad}. "
                + $"The best peak found is {best.Peak:0.0000##}, in {Refusals.Steps(best.Steps)}.");
    }
}
