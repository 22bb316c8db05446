namespace SwanOrleans.Planning.Allocation;

/// <summary>What happens when every flow keeps to its shortest path, and all rise together in proportion to their weights.</summary>
internal static class ShortestPathFill
{
    /// <summary>
    /// The rate per unit of weight at which the first link fills, or infinity if every demand fits. No flow's max-min fair rate is
    /// held below this by capacity.
    /// </summary>
    public static double FirstFullLevel(ClassProblem problem)
    {
        var flows = Routed(problem).OrderBy(flow => problem.DemandMbps[flow] / problem.Weight[flow]).ToArray();
        var risingWeight = new double[problem.LinkCount];
        foreach (var flow in flows)
        {
            foreach (var link in problem.LinksOf(problem.FirstCandidate[flow]))
            {
                risingWeight[link] += problem.Weight[flow];
            }
        }

        double[] leftMbps = [.. problem.CapacityMbps];
        var level = double.PositiveInfinity;
        foreach (var flow in flows)
        {
            var (demand, weight) = (problem.DemandMbps[flow], problem.Weight[flow]);
            if (demand / weight > level)
            {
                break;
            }

            foreach (var link in problem.LinksOf(problem.FirstCandidate[flow]))
            {
                var share = leftMbps[link] / Math.Max(risingWeight[link], weight);
                if (share * weight < demand)
                {
                    level = Math.Min(level, share);
                }
                else
                {
                    leftMbps[link] -= demand;
                    risingWeight[link] -= weight;
                }
            }
        }

        return level;
    }

    /// <summary>Every flow's whole demand on its shortest path.</summary>
    public static double[] AllDemands(ClassProblem problem)
    {
        var rates = new double[problem.CandidateCount];
        foreach (var flow in Routed(problem))
        {
            rates[problem.FirstCandidate[flow]] = problem.DemandMbps[flow];
        }

        return rates;
    }

    private static IEnumerable<int> Routed(ClassProblem problem) =>
        Enumerable.Range(0, problem.FlowCount).Where(flow => problem.FirstCandidate[flow] < problem.FirstCandidate[flow + 1]);
}
