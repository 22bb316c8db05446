using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>
/// Restores scratch capacity by lowering rates, lowest class first. A failure, or an update that stopped halfway, can
/// leave the network without it, and then no safe update need exist (SWAN Theorem 3).
/// </summary>
public static class ScratchRoom
{
    private const double Tolerance = 1e-7;

    /// <summary>For each flow of the plan, the most that it may send. Links that are down limit nothing.</summary>
    public static double[] RatesMbps(Plan plan, double scratch) => RatesMbps(plan, scratch, ImmutableDictionary<string, double>.Empty);

    /// <inheritdoc cref="RatesMbps(Plan, double)"/>
    /// <param name="reservedMbps">By link, what elastic traffic must leave free besides.</param>
    public static double[] RatesMbps(Plan plan, double scratch, IReadOnlyDictionary<string, double> reservedMbps)
    {
        var capacity = plan.Links.ToDictionary(link => link.Name, link => link.CapacityMbps);
        var taken = new Dictionary<string, double>();
        var rates = new double[plan.Flows.Length];
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            var members = plan.Flows.Index().Where(row => row.Item.Flow.Class == trafficClass).ToList();
            var wanted = members.Select(row => row.Item).LoadsMbps();
            var usable = trafficClass == TrafficClass.Background ? 1 : 1 - scratch;
            var factors = wanted.ToDictionary(load => load.Key, load =>
            {
                var room = (capacity[load.Key] * usable) - taken.GetValueOrDefault(load.Key)
                    - (trafficClass == TrafficClass.Elastic ? reservedMbps.GetValueOrDefault(load.Key) : 0);
                return capacity[load.Key] == 0 || load.Value <= room + (capacity[load.Key] * Tolerance)
                    ? 1
                    : Math.Max(0, room) / load.Value;
            });

            foreach (var (index, planned) in members)
            {
                var factor = planned.Tunnels.Where(tunnel => tunnel.RateMbps > 0).SelectMany(tunnel => tunnel.Route.Links)
                    .Select(link => factors[link]).DefaultIfEmpty(1).Min();
                rates[index] = planned.RateMbps * factor;
                planned.At(rates[index]).AddLoadTo(taken);
            }
        }

        return rates;
    }
}
