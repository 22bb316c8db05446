using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Routes flows so that they have room for their margins (SWAN 4.2), and gives them rates as though they had none.</summary>
internal static class Margins
{
    private const double Met = 1 - 1e-9;

    public static ClassAllocation Allocate(ClassProblem problem, double[] marginMbps, Func<ClassProblem, ClassAllocation> solve)
    {
        var inflated = solve(problem with { DemandMbps = [.. problem.DemandMbps.Zip(marginMbps, Sum)] }).On(problem);
        if (Enumerable.Range(0, problem.FlowCount).All(flow =>
            problem.Slice(inflated.Rates, flow).IsEmpty || problem.RateOf(inflated.Rates, flow) >= Met * problem.DemandMbps[flow]))
        {
            return Deflate(inflated, flow => problem.DemandMbps[flow]);
        }

        // Fair shares of the inflated demands left a flow short, so plain demands go first and the margins share what is left.
        var plain = solve(problem);
        var extra = solve(Remainder(plain) with { DemandMbps = marginMbps }).On(problem);
        double[] both = [.. plain.On(problem).Rates.Zip(extra.Rates, Sum)];
        SplitKeeping.Apply(problem, both);
        return Deflate(new(problem, both, plain.Prices), flow => plain.Problem.RateOf(plain.Rates, flow));
    }

    private static double Sum(double one, double other) => one + other;

    /// <summary>In the problem that was solved, an unsplittable flow has only the path that it took.</summary>
    private static ClassProblem Remainder(ClassAllocation taken)
    {
        var problem = taken.Problem;
        var leftMbps = problem.CapacityMbps
            .Zip(problem.Loads(taken.Rates), (all, used) => all - used > ClassDriver.Exhausted * all ? all - used : 0).ToArray();
        return (problem with { CapacityMbps = leftMbps, StartMbps = null, StartPrices = null })
            .Where((_, candidate) => problem.LinksOf(candidate).ToArray().All(link => leftMbps[link] > 0));
    }

    private static ClassAllocation Deflate(ClassAllocation inflated, Func<int, double> rateOf)
    {
        double[] rates = [.. inflated.Rates];
        for (var flow = 0; flow < inflated.Problem.FlowCount; flow++)
        {
            Trimming.LimitFlow(inflated.Problem, rates, flow, rateOf(flow));
        }

        return inflated with { Rates = rates, InflatedMbps = inflated.Rates };
    }
}
