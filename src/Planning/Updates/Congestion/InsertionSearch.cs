namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>
/// The fewest steps that keep the peak within the search's target (BCUP; the congestion-minimizing update paper, Algorithms 4 and 5).
/// Insertion never revisits a stage, so it takes more steps than needed. Fewer are then tried with all stages chosen together.
/// </summary>
internal sealed class InsertionSearch(PeakSearch search)
{
    // In flows with a choice of tunnels, times steps. Solving time grows faster than either.
    private const int LargestJointProgram = 18_000;
    private const int LargestWithDetours = 11_000;

    private readonly int _flows = Math.Max(1, search.FlowsWithChoice);

    public bool Meets(ScoredStages stages) => stages.Peak <= PeakLimits.Allowing(search.Target);

    /// <returns>The shortest update found that meets the target, or else the one with the lowest peak.</returns>
    public ScoredStages Fewest(int mostSteps)
    {
        var best = Insert(mostSteps);
        var (tooFew, enough) = (1, Math.Min(Meets(best) ? best.Steps : mostSteps + 1, Math.Max(2, LargestJointProgram / _flows) + 1));
        for (var isGalloping = true; enough - tooFew > 1;)
        {
            var steps = isGalloping ? Math.Min(tooFew + ((tooFew + 1) / 2), enough - 1) : (tooFew + enough) / 2;
            var joint = (search with { MayDetour = _flows * steps <= LargestWithDetours }).Lowest(steps);
            if (Meets(joint))
            {
                (best, enough, isGalloping) = (joint, steps, false);
            }
            else
            {
                (best, tooFew) = (joint.Peak < best.Peak - PeakLimits.Noise && !Meets(best) ? joint : best, steps);
            }
        }

        return best;
    }

    /// <summary>Splits the worst step in two, until all are within the target or the worst gains nothing by it.</summary>
    public ScoredStages Insert(int mostSteps)
    {
        List<ScoredStages> steps = [search.Lowest(1)];
        while (steps.Count < mostSteps && steps.Index().MaxBy(step => step.Item.Peak) is var (at, worst) && !Meets(worst))
        {
            var between = search.Transition with { StartMbps = worst.Mbps[0], EndMbps = worst.Mbps[1] };
            var halves = (search with { Transition = between, MayDetour = _flows * 2 <= LargestWithDetours }).Lowest(2);
            if (halves.Peak >= worst.Peak - PeakLimits.Noise)
            {
                break;
            }

            steps[at] = search.Scored(halves.Mbps[..2]);
            steps.Insert(at + 1, search.Scored(halves.Mbps[1..]));
        }

        return new([search.Transition.StartMbps, .. steps.Select(step => step.Mbps[1])], steps.Max(step => step.Peak));
    }
}
