using SwanOrleans.Model;

namespace SwanOrleans.Planning.Bursts;

/// <summary>The room that elastic traffic leaves to interactive traffic that was not announced. Background traffic may use it.</summary>
public static class BurstHeadroom
{
    /// <summary>
    /// The Mbps beyond the plan's rates, by link: the interactive flows' margins or their worst bursts, whichever is more. A link that
    /// needs none is not listed. A flow without burst shares bursts on its normal route.
    /// </summary>
    /// <param name="bursts">As <see cref="PlanningOptions.Bursts"/>. With null, only margins count.</param>
    public static IReadOnlyDictionary<string, double> Of(Plan plan, double? bursts)
    {
        var interactive = plan.Flows.Where(planned => planned.Flow.Class == TrafficClass.Interactive);
        var headroomMbps = interactive.Where(planned => planned.Flow.MarginMbps > 0).SelectMany(Excesses.OfMargin)
            .AggregateBy(hop => hop.Link, 0.0, (sum, hop) => sum + hop.Mbps)
            .ToDictionary();
        if (bursts is > 0 and { } together)
        {
            var sources = interactive.GroupBy(planned => planned.Flow.Key);
            foreach (var (link, mbps) in Excesses.WorstMbps(sources, together))
            {
                headroomMbps[link] = Math.Max(mbps, headroomMbps.GetValueOrDefault(link));
            }
        }

        return headroomMbps;
    }
}
