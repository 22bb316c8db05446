using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>
/// The moment when routers stop sending to a drained switch, and its siblings get its part at once. The controller is not asked first, so
/// until then rates must fit the links both ways.
/// </summary>
internal static class Handover
{
    /// <summary>Lowers flows, lowest class first, until they would also fit afterwards.</summary>
    /// <param name="parts">A plan between switches.</param>
    public static Plan Limit(Plan parts, NetworkView view, ImmutableHashSet<string> leaving, double scratch)
    {
        if (leaving.IsEmpty)
        {
            return parts;
        }

        var after = parts with { Flows = [.. parts.Flows.Select(part => part.At(part.RateMbps * Growth(part.Flow.Source)))] };
        var factors = after.Flows.Zip(ScratchRoom.RatesMbps(after, scratch)).Where(row => row.First.RateMbps > 0)
            .AggregateBy(row => view.SiteKey(row.First.Flow.Key), 1.0, (least, row) => Math.Min(least, row.Second / row.First.RateMbps))
            .ToDictionary();
        return parts with
        {
            Flows = [.. parts.Flows.Select(part => part.At(part.RateMbps * factors.GetValueOrDefault(view.SiteKey(part.Flow.Key), 1)))],
        };

        double Growth(string name)
        {
            var siblings = view.Sites.IngressSwitches(view.Network.SiteOf(name).Name);
            return leaving.Contains(name) ? 0 : (double)siblings.Length / siblings.Count(sibling => !leaving.Contains(sibling));
        }
    }
}
