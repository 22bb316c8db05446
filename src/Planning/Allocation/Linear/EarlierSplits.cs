namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>Uses <see cref="ClassProblem.StartMbps"/> where that takes no solver.</summary>
internal static class EarlierSplits
{
    private const double SameRate = 1e-6;

    /// <summary>The part of its latency by which a new route must beat an old one.</summary>
    public const double WorthMoving = 1e-4;

    /// <summary>The earlier splits at the new rates, if they fit and are no slower; otherwise <paramref name="rates"/>.</summary>
    public static double[] KeepIfAsGood(ClassProblem problem, double[] rates)
    {
        if (problem.StartMbps is not { } start)
        {
            return rates;
        }

        double[] kept = [.. rates];
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            var (before, now) = (problem.RateOf(start, flow), problem.RateOf(rates, flow));
            var factor = Math.Abs(now - before) <= SameRate * now ? 1 : now / before;
            for (var (candidate, end) = problem.CandidatesOf(flow); before > 0 && candidate < end; candidate++)
            {
                kept[candidate] = start[candidate] * factor;
            }
        }

        Trimming.Trim(problem, kept);
        var fits = Enumerable.Range(0, problem.FlowCount)
            .All(flow => problem.RateOf(kept, flow) >= problem.RateOf(rates, flow) * (1 - (10 * SameRate)));
        return fits && Delay(kept) <= Delay(rates) * (1 + WorthMoving) ? kept : rates;

        double Delay(double[] split) => problem.Loads(split).Zip(problem.LatencyMs, (load, latency) => load * latency).Sum();
    }

    /// <summary>A copy of the start, or zeros where there is none or it would leave a newcomer only what the others spare.</summary>
    public static double[] StartOrNothing(ClassProblem problem)
    {
        return problem.StartMbps is { } start && !Enumerable.Range(0, problem.FlowCount).Any(IsNew)
            ? [.. start]
            : new double[problem.CandidateCount];

        bool IsNew(int flow) => problem.DemandMbps[flow] > 0 && !problem.Slice(start, flow).IsEmpty && problem.RateOf(start, flow) == 0;
    }
}
