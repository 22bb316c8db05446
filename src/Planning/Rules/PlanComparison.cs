using SwanOrleans.Model;

namespace SwanOrleans.Planning.Rules;

/// <summary>Decides whether a plan on the old tunnels may stay, given a new one for the same flows.</summary>
internal static class PlanComparison
{
    private const double RateTolerance = 0.005;
    private const double LatencyTolerance = 0.02;
    private const double BurstTolerance = 0.02;

    /// <summary>
    /// Class by class: it serves as many flows, with nearly as much traffic, as fairly, and on paths nearly as short. Then it must stand
    /// bursts nearly as well.
    /// </summary>
    public static bool IsAsGood(Plan kept, Plan other)
    {
        var latencyMs = kept.Links.ToDictionary(link => link.Name, link => link.LatencyMs);
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            var (ours, theirs) = (Score(kept), Score(other));
            if (ours.Served != theirs.Served)
            {
                return ours.Served > theirs.Served;
            }

            if (ours.Mbps < theirs.Mbps * (1 - RateTolerance)
                || ours.MeanLogRate < theirs.MeanLogRate - RateTolerance
                || ours.MeanLatencyMs > theirs.MeanLatencyMs * (1 + LatencyTolerance))
            {
                return false;
            }

            (int Served, double Mbps, double MeanLogRate, double MeanLatencyMs) Score(Plan plan)
            {
                PlannedFlow[] flows = [.. plan.Flows.Where(planned => planned.Flow.Class == trafficClass)];
                var mbps = flows.Sum(planned => planned.RateMbps);
                var delay = flows.SelectMany(planned => planned.Tunnels)
                    .Sum(tunnel => tunnel.RateMbps * tunnel.Route.Links.Sum(link => latencyMs[link]));
                return (
                    flows.Count(planned => planned.RateMbps > 0 || (planned.Flow.DemandMbps == 0 && !planned.Tunnels.IsEmpty)),
                    mbps,
                    flows.Where(planned => planned.RateMbps > 0).Select(planned => Math.Log(planned.RateMbps)).DefaultIfEmpty().Average(),
                    mbps > 0 ? delay / mbps : 0);
            }
        }

        return !(kept.Bursts?.BurstPeakLoad > other.Bursts?.BurstPeakLoad * (1 + BurstTolerance));
    }
}
