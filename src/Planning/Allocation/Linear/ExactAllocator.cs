using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>
/// Weighted max-min fairness by progressive filling, then the lowest latency at those rates. Each program raises one level, the rate
/// per unit of weight of all flows that still rise, as far as it goes. A flow whose row has a dual value cannot pass that level in any
/// optimum, and is frozen there.
/// </summary>
/// <remarks>
/// The level is not stopped at each demand, which would take a program for every flow. It runs past them, the flows that it passed are
/// frozen at their demands, and it rises again on what they give back. So the number of programs follows the number of bottlenecks.
/// </remarks>
internal sealed class ExactAllocator : LinearAllocator
{
    protected override IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken)
    {
        var (linear, reachMbps) = (program.Linear, program.Scale.ReachMbps);
        var rising = Enumerable.Range(0, problem.FlowCount).Where(flow => reachMbps[flow] > 0).ToList();
        var heaviest = problem.Weight.Max();
        var weights = Array.ConvertAll(problem.Weight, weight => weight / heaviest);
        var level = linear.AddVariable();
        linear.NeedsDuals = true;
        foreach (var flow in rising)
        {
            // The row now holds the flow's rate less its share at the level.
            linear.SetCoefficient(flow, level, -weights[flow]);
            program.CeilingMbps[flow] = 0;
        }

        var rates = new double[problem.CandidateCount];
        while (rising.Count > 0)
        {
            // This makes the weighted mean of the rising flows' dual values 1. The bound stands in for the links that have no row.
            linear.SetObjective(level, rising.Sum(flow => weights[flow]));
            linear.SetVariableBounds(level, 0, 2 * rising.Max(flow => reachMbps[flow] / weights[flow]) * program.Scale.UnitsPerMbps);
            rates = program.Solve(cancellationToken);

            var levelMbps = Math.Max(0, linear.Value(level)) / program.Scale.UnitsPerMbps;
            var frozen = rising.Where(flow => reachMbps[flow] <= levelMbps * weights[flow]).ToHashSet();
            var blocked = rising.FindAll(flow => -linear.Dual(flow) > FlowProgram.LeastPrice);

            // The duals prove a bottleneck only if no flow in it is about to give capacity back.
            if (!blocked.Exists(frozen.Contains))
            {
                frozen.UnionWith(blocked);
                program.CloseCostlyCandidates();
            }

            foreach (var flow in frozen)
            {
                program.FloorMbps[flow] = program.CeilingMbps[flow] = Math.Min(reachMbps[flow], levelMbps * weights[flow]);
                linear.SetCoefficient(flow, level, 0);
            }

            if (rising.RemoveAll(frozen.Contains) == 0)
            {
                throw new SolverException("The solver's dual values name no flow that holds the others back.");
            }

            yield return new(rates, 0.99 * (1 - ((double)rising.Count / problem.FlowCount)));
        }

        linear.NeedsDuals = false;
        linear.SetVariableBounds(level, 0, 0);
        yield return new(program.Shorten(cancellationToken), 1);
    }
}
