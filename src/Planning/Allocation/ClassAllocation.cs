using SwanOrleans.Model;
using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Allocation;

/// <summary>A feasible rate for each candidate of a problem, which also keeps the rules that an allocator does not know.</summary>
internal sealed record ClassAllocation(ClassProblem Problem, double[] Rates, LinkPrice[]? Prices)
{
    private const double EvenEnough = 1e-6;

    /// <summary>For each candidate, its rate with as much of its flow's margin as there is room for. Null without margins.</summary>
    public double[]? InflatedMbps { get; init; }

    /// <summary>For each candidate, its share of its flow's burst. Null where bursts have no routes of their own.</summary>
    public double[]? BurstShares { get; init; }

    /// <param name="unsplittable">For each flow of the problem, whether it must keep to one candidate.</param>
    /// <param name="equalParts">Runs of flows that are the parts of one flow from an expanded site, and must get equal rates.</param>
    public static ClassAllocation Solve(
        IAllocator allocator,
        ClassProblem problem,
        bool[] unsplittable,
        (int First, int End)[] equalParts,
        Effort effort)
    {
        var allocation = Run(problem);
        if (unsplittable.Contains(true))
        {
            allocation = Run(allocation.WithHeaviestOnly(unsplittable));
        }

        if (equalParts.Length > 0 && equalParts.Where(allocation.IsUneven).ToArray() is { Length: > 0 } uneven)
        {
            allocation = Run(allocation.WithLevelledDemands(uneven));
        }

        allocation.Level(equalParts);
        return allocation;

        ClassAllocation Run(ClassProblem next)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            var (rates, prices) = allocator.Allocate(next, effort);
            Trimming.Trim(next, rates);
            SplitKeeping.Apply(next, rates);
            return new(next, rates, prices);
        }
    }

    /// <summary>The same rates in a problem from which this one's was narrowed.</summary>
    public ClassAllocation On(ClassProblem whole)
    {
        if (ReferenceEquals(whole, Problem))
        {
            return this;
        }

        var rates = new double[whole.CandidateCount];
        for (var flow = 0; flow < Problem.FlowCount; flow++)
        {
            for (var (candidate, end) = Problem.CandidatesOf(flow); candidate < end; candidate++)
            {
                rates[whole.CandidateOf(flow, Problem.PathOfCandidate[candidate])] = Rates[candidate];
            }
        }

        return new(whole, rates, Prices);
    }

    private IEnumerable<double> RatesOf((int First, int End) parts) =>
        Enumerable.Range(parts.First, parts.End - parts.First).Select(part => Problem.RateOf(Rates, part));

    private bool IsUneven((int First, int End) parts) => RatesOf(parts).Min() < RatesOf(parts).Max() * (1 - EvenEnough);

    private ClassProblem WithHeaviestOnly(bool[] unsplittable) =>
        Problem.Where((flow, candidate) => !unsplittable[flow] || candidate == Problem.HeaviestOf(Rates, flow));

    private ClassProblem WithLevelledDemands((int First, int End)[] uneven)
    {
        double[] demands = [.. Problem.DemandMbps];
        foreach (var parts in uneven)
        {
            demands.AsSpan(parts.First..parts.End).Fill(RatesOf(parts).Min());
        }

        return Problem with { DemandMbps = demands };
    }

    private void Level((int First, int End)[] equalParts)
    {
        foreach (var parts in equalParts)
        {
            var least = RatesOf(parts).Min();
            for (var part = parts.First; part < parts.End; part++)
            {
                Trimming.LimitFlow(Problem, Rates, part, least);
            }
        }
    }
}
