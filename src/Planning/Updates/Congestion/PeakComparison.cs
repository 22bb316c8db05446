using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Programs;

namespace SwanOrleans.Planning.Updates.Congestion;

/// <param name="PeakLoad">The lowest if every flow could be split, which no update can be below.</param>
/// <param name="Roundings">Independent draws of Algorithm 1 from that solution.</param>
public sealed record Relaxation(double PeakLoad, ImmutableArray<StagedUpdate> Roundings);

/// <param name="IsProved">False if the search ran out of nodes, so that a lower peak may exist.</param>
public sealed record ExactUpdate(StagedUpdate Update, bool IsProved);

/// <summary>
/// The algorithms of the congestion-minimizing update paper one by one, for a study to compare. The methods <c>min-congestion</c> and
/// <c>bounded</c> combine them. Neither plan may overload a link.
/// </summary>
public sealed class PeakComparison
{
    /// <summary>Peaks this close are the same to the integer solver.</summary>
    public const double Precision = 1e-4;

    private readonly Transition _transition;
    private readonly PeakSearch _search;
    private readonly Dictionary<int, ScoredStages> _relaxed = [];

    /// <exception cref="ArgumentException">A plan is malformed, or the plans contradict each other.</exception>
    public PeakComparison(Plan from, Plan to, int seed, CancellationToken cancellationToken)
    {
        _transition = TransitionBuilder.Build(from, to);
        _search = new(_transition, PeakLimits.OfCapacity(_transition), IsExact: false, seed, cancellationToken);
    }

    /// <summary>The unsplittable flows that have more than one tunnel, and so need integer variables.</summary>
    public int WholeFlowsWithChoice => _search.WholeFlowsWithChoice;

    public StagedUpdate OneShot() => _transition.ToUpdate("one-shot", _search.Lowest(1).Mbps);

    public Relaxation Relax(int steps, int draws)
    {
        var (relaxed, random) = (Relaxed(steps), new Random(_search.Seed));
        var roundings = Enumerable.Range(0, draws).Select(_ => RandomizedRounding.Round(_transition, relaxed.Mbps, random));
        return new(relaxed.Peak, [.. roundings.Select(stagesMbps => _transition.ToUpdate("rounding", stagesMbps))]);
    }

    /// <summary>What the method <c>min-congestion</c> does.</summary>
    public StagedUpdate Greedy(int steps) => _transition.ToUpdate("greedy", _search.Lowest(steps).Mbps);

    /// <summary>Algorithm 4, which ends at <paramref name="maxLoad"/>, at <paramref name="mostSteps"/>, or when it gains nothing.</summary>
    public StagedUpdate Insertion(int mostSteps, double maxLoad)
    {
        var search = new InsertionSearch(_search with { Target = Math.Max(maxLoad, _search.PeakOfEnds) });
        return _transition.ToUpdate("insertion", search.Insert(mostSteps).Mbps);
    }

    /// <summary>Program (1) by branch and bound. It takes no hint from the heuristics.</summary>
    /// <param name="mostNodes">For each solve of the program, which is solved again when more links prove to matter.</param>
    public ExactUpdate Exact(int steps, int mostNodes)
    {
        var floor = Relaxed(steps).Peak;
        var atOnce = _search.Scored(_transition.AtOnce(steps));
        var (best, wasStopped) = (atOnce, false);
        foreach (var leeway in (Leeway[])[Leeway.Direct(_transition), Leeway.Full(_transition)])
        {
            if (best.Peak > floor + Precision)
            {
                var program = new PeakProgram(_transition, _search.Limits, floor, _search.Cancellation) { MostNodes = mostNodes };
                best = _search.Better(best, program.Solve(leeway, atOnce.Mbps, WholeFlowMode.Integral));
                wasStopped = program.WasStopped;
            }
        }

        return new(_transition.ToUpdate("exact", best.Mbps), !wasStopped || best.Peak <= floor + Precision);
    }

    private ScoredStages Relaxed(int steps)
    {
        if (!_relaxed.TryGetValue(steps, out var relaxed))
        {
            var flows = Array.ConvertAll(_transition.Flows, flow => flow with { Flow = flow.Flow with { Splittable = true } });
            _relaxed[steps] = relaxed = (_search with { Transition = _transition with { Flows = flows } }).Lowest(steps);
        }

        return relaxed;
    }
}
