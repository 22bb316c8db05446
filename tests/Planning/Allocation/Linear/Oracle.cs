using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Tests.Allocation.Linear;

/// <summary>Judges an answer by plain programs of its own, which share no model, scaling or dual value with the allocators.</summary>
internal static class Oracle
{
    /// <summary>The most that candidates can be worth, given flow and candidate, with each flow between its floor and its demand.</summary>
    public static double Best(ClassProblem problem, Func<int, double> floorMbps, Func<int, int, double> worth)
    {
        using var program = new LinearProgram(SolverBackend.Clp) { Maximize = true };
        int[] links = [.. problem.CapacityMbps.Select(capacity => program.AddRow(0, capacity))];
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            var row = program.AddRow(floorMbps(flow) * (1 - 1e-12), problem.DemandMbps[flow]);
            for (var (candidate, end) = problem.CandidatesOf(flow); candidate < end; candidate++)
            {
                var variable = program.AddVariable(objective: worth(flow, candidate));
                program.SetCoefficient(row, variable, 1);
                foreach (var link in problem.LinksOf(candidate))
                {
                    program.SetCoefficient(links[link], variable, 1);
                }
            }
        }

        Assert.Equal(SolveOutcome.Optimal, program.Solve(TestContext.Current.CancellationToken));
        return program.ObjectiveValue;
    }

    /// <summary>An allocator's answer, after checking that it is feasible within a solver's tolerance and trimming that away.</summary>
    public static double[] Feasible(this IAllocator allocator, ClassProblem problem, Effort? effort = null)
    {
        var rates = allocator.Allocate(problem, effort ?? new()).Rates;
        Assert.All(rates, rate => Assert.True(rate >= -1e-6));
        Assert.All(problem.Loads(rates), (load, link) => Assert.InRange(load, 0, (problem.CapacityMbps[link] * (1 + 1e-6)) + 1e-6));
        Assert.All(problem.DemandMbps, (demand, flow) => Assert.InRange(problem.RateOf(rates, flow), -1e-6, (demand * (1 + 1e-6)) + 1e-6));
        Trimming.Trim(problem, rates);
        return rates;
    }

    public static double Delay(ClassProblem problem, double[] rates) =>
        rates.Select((rate, index) => rate * problem.LatencyOf(index)).Sum();

    public static void AssertLowestLatency(ClassProblem problem, double[] rates)
    {
        var lowest = -Best(problem, flow => problem.RateOf(rates, flow), (_, candidate) => -problem.LatencyOf(candidate));
        Assert.Equal(lowest, Delay(problem, rates), 1e-6 + (1e-5 * lowest));
    }
}
