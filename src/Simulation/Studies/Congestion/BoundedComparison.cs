using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Congestion;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>One update in as many stages as it takes: by insertion to within a bound, and by SWAN to no congestion.</summary>
/// <param name="Swan">Null where it would take too long to find.</param>
internal sealed record BoundedComparison(Cost Insertion, Cost? Swan)
{
    /// <summary>The paper's σ.</summary>
    public const double MaxLoad = 1.15;

    /// <summary>The share of each link that SWAN is given free.</summary>
    public const double Vacant = 0.1;

    /// <summary>SWAN's programs slow down steeply with their steps. More steps than this are sought only in a small update.</summary>
    public const int QuickSteps = 4;

    /// <summary>In unsplittable flows with a choice of tunnels.</summary>
    public const int LargestSmall = 75;

    private const int MostSteps = 10;

    public bool IsWithinBound => Insertion.PeakLoad <= MaxLoad + PeakComparison.Precision;

    public static BoundedComparison Of(PeakComparison methods, PlanChange change, CancellationToken cancellationToken)
    {
        var (from, to) = change.Scaled(1 - Vacant).WithSplittable(true);
        var options = new UpdateOptions { Scratch = Vacant, Steps = MostSteps };
        var isQuick = methods.WholeFlowsWithChoice <= LargestSmall || methods.Relax(QuickSteps, draws: 0).PeakLoad * (1 - Vacant) <= 1;
        var swan = isQuick ? UpdatePlanner.Plan(from, to, options, cancellationToken).Update as StagedUpdate : null;
        return new(Cost.Of(methods.Insertion(MostSteps, MaxLoad), to.Links), swan is null ? null : Cost.Of(swan, to.Links));
    }
}
