using SwanOrleans.Model;

namespace SwanOrleans.Planning.Bursts;

/// <summary>Works out <see cref="Plan.Bursts"/>, which must be stated again whenever a plan's rates or splits are changed.</summary>
public static class PeakLoads
{
    /// <param name="bursts">How many flows may burst together.</param>
    public static BurstLoads Of(Plan plan, double bursts)
    {
        var links = ByLink(plan, bursts).DefaultIfEmpty().ToArray();
        return new(bursts, links.Max(link => link.Normal), links.Max(link => link.Burst));
    }

    /// <summary>The loads / capacity of each link that is up, counted as in <see cref="BurstLoads"/>.</summary>
    public static IEnumerable<(string Link, double Normal, double Burst)> ByLink(Plan plan, double bursts)
    {
        PlannedFlow[] bursting = [.. plan.Flows.Where(planned => planned.Flow.PeakMbps is not null)];
        var lowest = bursting.Select(planned => planned.Flow.Class).DefaultIfEmpty(TrafficClass.Background).Max();
        var normalMbps = plan.Flows.Where(planned => planned.Flow.Class <= lowest).LoadsMbps();
        var addedMbps = Excesses.WorstMbps(bursting.Chunk(1), bursts);
        return from link in plan.Links
               where link.CapacityMbps > 0
               let mbps = normalMbps.GetValueOrDefault(link.Name)
               select (link.Name, mbps / link.CapacityMbps, (mbps + addedMbps.GetValueOrDefault(link.Name)) / link.CapacityMbps);
    }
}
