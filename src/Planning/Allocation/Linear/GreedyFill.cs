namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>Hands out spare capacity without a solver, for when there is no time for one.</summary>
internal static class GreedyFill
{
    private const int Passes = 4;

    /// <summary>Makes rates feasible, then shares what is left by weight: on every flow's shortest path, then on its next.</summary>
    public static double[] Complete(ClassProblem problem, double[] rates)
    {
        Trimming.Trim(problem, rates);
        double[] leftMbps = [.. problem.CapacityMbps.Zip(problem.Loads(rates), (capacity, load) => capacity - load)];
        var flows = Enumerable.Range(0, problem.FlowCount).ToList();
        for (var rank = 0; flows.Count > 0; rank++)
        {
            flows.RemoveAll(flow => problem.FirstCandidate[flow] + rank >= problem.FirstCandidate[flow + 1]);
            for (var pass = 0; pass < Passes; pass++)
            {
                Share(problem, rates, leftMbps, flows, rank);
            }
        }

        return rates;
    }

    private static void Share(ClassProblem problem, double[] rates, double[] leftMbps, List<int> flows, int rank)
    {
        var claims = flows
            .Select(flow => (Flow: flow, Candidate: problem.FirstCandidate[flow] + rank, Mbps: Unmet(flow)))
            .Where(claim => claim.Mbps > 0 && HasRoom(claim.Candidate))
            .ToArray();
        var weights = new double[problem.LinkCount];
        foreach (var claim in claims)
        {
            foreach (var link in problem.LinksOf(claim.Candidate))
            {
                weights[link] += problem.Weight[claim.Flow];
            }
        }

        double[] levels = [.. leftMbps.Zip(weights, (left, weight) => left / weight)];
        foreach (var (flow, candidate, unmetMbps) in claims)
        {
            var grantMbps = unmetMbps;
            foreach (var link in problem.LinksOf(candidate))
            {
                grantMbps = Math.Min(grantMbps, levels[link] * problem.Weight[flow]);
            }

            rates[candidate] += grantMbps;
            foreach (var link in problem.LinksOf(candidate))
            {
                leftMbps[link] -= grantMbps;
            }
        }

        double Unmet(int flow) => problem.DemandMbps[flow] - problem.RateOf(rates, flow);

        bool HasRoom(int candidate)
        {
            foreach (var link in problem.LinksOf(candidate))
            {
                if (leftMbps[link] <= 1e-9 * problem.CapacityMbps[link])
                {
                    return false;
                }
            }

            return true;
        }
    }
}
