using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>
/// A burst that has lasted is part of the next estimate, and is planned on the normal route. It stays on its burst route until the end of
/// the round raises the normal rate, so until then elastic traffic may not have that room.
/// </summary>
internal static class LingeringBursts
{
    /// <summary>Lowers the elastic flows of a plan between switches as far as that takes.</summary>
    public static Plan Limit(Plan parts, NetworkView view, TrafficView traffic, double scratch)
    {
        var bursting = view.FlowsWith(excess => !excess.Buckets.IsEmpty);
        if (bursting.Count == 0)
        {
            return parts;
        }

        var (beyondMbps, planned) = (new Dictionary<string, double>(), parts.Flows.ToDictionary(part => part.Flow.Key));
        foreach (var (key, (held, switches)) in view.FlowsEntering(view.Sites).Where(flow => bursting.Contains(flow.Key)))
        {
            var believedMbps = traffic.CeilingsMbps.GetValueOrDefault(key) / switches;
            foreach (var part in held.Where(part => planned.ContainsKey(part.Key)))
            {
                var next = planned[part.Key];
                var normalMbps = view.RuleOf(part.Key)?.Excess?.Meters is [var meter] ? meter.RateKbps / 1000.0 : believedMbps;
                var burstMbps = Math.Max(0, next.RateMbps - normalMbps);
                Add(part.BurstShares.Select(tunnel => (tunnel.Route, burstMbps * tunnel.Share)));
                Add(next.At(burstMbps).Tunnels.Select(tunnel => (tunnel.Route, -tunnel.RateMbps)));
            }
        }

        var reservedMbps = beyondMbps.Where(wire => wire.Value > 0).ToDictionary();
        return reservedMbps.Count == 0 ? parts : parts with
        {
            Flows = [.. parts.Flows.Zip(ScratchRoom.RatesMbps(parts, scratch, reservedMbps), (part, rateMbps) => part.At(rateMbps))],
        };

        void Add(IEnumerable<(Route Route, double Mbps)> tunnels)
        {
            foreach (var (link, mbps) in tunnels.SelectMany(tunnel => tunnel.Route.Links, (tunnel, link) => (link, tunnel.Mbps)))
            {
                beyondMbps[link] = beyondMbps.GetValueOrDefault(link) + mbps;
            }
        }
    }
}
