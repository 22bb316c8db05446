using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>Bounds on the levels, or rates for each unit of weight, to which links can hold flows.</summary>
/// <param name="Lowest">Infinity if every demand fits on its shortest path.</param>
internal readonly record struct LevelRange(double Lowest, double Highest)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LevelRange Of(ClassProblem problem)
    {
        var (weights, loads) = (new double[problem.LinkCount], new double[problem.LinkCount]);
        var (lowest, highest, widestMbps) = (double.PositiveInfinity, 0.0, 0.0);
        foreach (var capacityMbps in problem.CapacityMbps)
        {
            widestMbps = Math.Max(widestMbps, capacityMbps);
        }

        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            var (first, end) = problem.CandidatesOf(flow);
            var (demandMbps, weight) = (problem.DemandMbps[flow], problem.Weight[flow]);
            highest = Math.Max(highest, Math.Min(demandMbps, (end - first) * widestMbps) / weight);
            foreach (var link in first < end && demandMbps > 0 ? problem.LinksOf(first) : [])
            {
                weights[link] += weight;
                loads[link] += demandMbps;
            }
        }

        for (var link = 0; link < loads.Length; link++)
        {
            lowest = loads[link] > problem.CapacityMbps[link] ? Math.Min(lowest, problem.CapacityMbps[link] / weights[link]) : lowest;
        }

        return new(lowest, highest);
    }
}
