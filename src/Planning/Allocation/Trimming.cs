namespace SwanOrleans.Planning.Allocation;

/// <summary>Makes an allocator's answer feasible by lowering rates, so that no plan rests on a solver's tolerances.</summary>
internal static class Trimming
{
    // A tunnel with less than this part of its flow is rounding noise, and would only cost rules.
    private const double DustShare = 1e-6;
    private const double DustMbps = 1e-9;

    public static void Trim(ClassProblem problem, double[] rates)
    {
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            foreach (ref var rate in problem.Slice(rates, flow))
            {
                rate = rate is > 0 and < double.PositiveInfinity ? rate : 0;
            }

            LimitFlow(problem, rates, flow, problem.DemandMbps[flow]);
        }

        LimitLinks(problem, rates);
        for (var flow = 0; flow < problem.FlowCount; flow++)
        {
            var dust = Math.Max(DustMbps, DustShare * problem.RateOf(rates, flow));
            foreach (ref var rate in problem.Slice(rates, flow))
            {
                rate = rate < dust ? 0 : rate;
            }
        }
    }

    /// <summary>Lowers a flow to <paramref name="limitMbps"/> if it is above it, keeping its split.</summary>
    public static void LimitFlow(ClassProblem problem, double[] rates, int flow, double limitMbps)
    {
        var total = problem.RateOf(rates, flow);
        foreach (ref var rate in total > limitMbps ? problem.Slice(rates, flow) : [])
        {
            rate = rate / total * limitMbps;
        }
    }

    private static void LimitLinks(ClassProblem problem, double[] rates)
    {
        var (keptOfLink, anyOverloaded) = (problem.Loads(rates), false);
        for (var link = 0; link < keptOfLink.Length; link++)
        {
            keptOfLink[link] = keptOfLink[link] > problem.CapacityMbps[link] ? problem.CapacityMbps[link] / keptOfLink[link] : 1;
            anyOverloaded |= keptOfLink[link] < 1;
        }

        for (var candidate = 0; anyOverloaded && candidate < rates.Length; candidate++)
        {
            var kept = 1.0;
            foreach (var link in rates[candidate] > 0 ? problem.LinksOf(candidate) : [])
            {
                kept = double.MinNative(kept, keptOfLink[link]);
            }

            rates[candidate] *= kept;
        }
    }
}
