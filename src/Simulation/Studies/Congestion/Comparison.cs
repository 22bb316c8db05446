using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Congestion;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>One update by each method, with a given number of stages between its plans.</summary>
/// <param name="LowerBound">The lowest peak if every flow could be split.</param>
/// <param name="Exact">Null where the integer program is too large to try.</param>
internal sealed record Comparison(Cost OneShot, Cost Rounding, Cost Greedy, Cost Insertion, double LowerBound, Cost? Exact, bool IsProved)
{
    /// <summary>As many as the paper averages.</summary>
    public const int Draws = 10;

    public const int MostNodes = 200;

    /// <summary>In unsplittable flows with a choice of tunnels, times the stages between.</summary>
    public const int LargestExact = 200;

    public static Comparison Of(PeakComparison methods, ImmutableArray<Link> links, int stages)
    {
        var steps = stages + 1;
        var relaxation = methods.Relax(steps, Draws);
        var exact = methods.WholeFlowsWithChoice * stages <= LargestExact ? methods.Exact(steps, MostNodes) : null;
        return new(
            Cost.Of(methods.OneShot(), links),
            Cost.Mean([.. relaxation.Roundings.Select(update => Cost.Of(update, links))]),
            Cost.Of(methods.Greedy(steps), links),
            Cost.Of(methods.Insertion(steps, maxLoad: 0), links),
            relaxation.PeakLoad,
            exact is null ? null : Cost.Of(exact.Update, links),
            exact is { IsProved: true });
    }
}
