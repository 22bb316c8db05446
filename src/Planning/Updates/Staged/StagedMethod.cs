using SwanOrleans.Planning.Updates.Congestion;

namespace SwanOrleans.Planning.Updates.Staged;

/// <summary>
/// SWAN 4.3.1: the fewest steps in which interactive and elastic traffic stays within each link, and all traffic within 1/(1-s)
/// of it.
/// </summary>
internal sealed class StagedMethod : IUpdateMethod
{
    // Theorem 3 gives no bound without scratch capacity, and with very little it gives one too large to search unasked.
    private const int StepsWithoutScratch = 9;
    private const int MostStepsUnasked = 99;
    private const int MostWholeFlowsSolvedExactly = 100;

    public string Name => UpdateMethods.Staged;

    public UpdateOutcome Plan(Transition transition, UpdateOptions options, CancellationToken cancellationToken)
    {
        var limits = new LinkLimits(transition, 1 / (1 - options.Scratch), 1);
        var contested = limits.ExceededBy(LinkLoads.During(transition, transition.StartMbps, transition.EndMbps));
        if (contested.Length == 0)
        {
            return UpdateOutcome.Found(transition.ToUpdate(Name, [transition.StartMbps, transition.EndMbps]));
        }

        if (limits.ExceededBy(LinkLoads.Of(transition, transition.EndMbps)) is { Length: > 0 } overloaded)
        {
            return Refusals.EndOverloads(transition, overloaded);
        }

        var mostSteps = options.Steps ?? StepBound(options.Scratch);
        var search = new PeakSearch(transition, limits.AsPeak(), IsExact: false, options.Seed, cancellationToken) { Target = 1 };
        var isExact = search.WholeFlowsWithChoice <= MostWholeFlowsSolvedExactly;
        var stagesMbps = isExact
            ? new StepSearch(transition, limits, contested, cancellationToken).Fewest(mostSteps)
            : new InsertionSearch(search).Fewest(mostSteps).Mbps;
        return stagesMbps is not null && limits.ExceededBy(LinkLoads.Worst(transition, stagesMbps)).Length == 0
            ? UpdateOutcome.Found(transition.ToUpdate(Name, stagesMbps))
            : UpdateOutcome.Refused(
                $"No update of at most {Refusals.Steps(mostSteps)} {(isExact ? "" : "was found that ")}avoids congestion: there is too "
                + $"little room on {Refusals.Links(transition, contested)}. "
                + "Leave more scratch capacity in the plans, or allow more steps.");
    }

    /// <summary>ceil(1/s) - 1, which is enough when both plans leave their scratch capacity and every flow is splittable.</summary>
    internal static int StepBound(double scratch) =>
        scratch == 0 ? StepsWithoutScratch : (int)Math.Clamp(Math.Ceiling((1 / scratch) - 1e-9) - 1, 1, MostStepsUnasked);
}
