using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Where a plan's traffic goes just after a failure, before the controller or any host has heard of it.</summary>
internal sealed class Aftermath
{
    private readonly SiteView _view;
    private readonly Entry[] _entries;

    public Aftermath(SiteView view, Plan plan)
    {
        _view = view;
        var numbers = view.Network.Wires.Index().ToDictionary(wire => wire.Item.Name, wire => wire.Index);
        _entries =
        [
            .. from planned in view.Spread(plan).Flows
               where planned.RateMbps > 0
               let key = planned.Flow.Key with { Source = view.Network.SiteOf(planned.Flow.Source).Name }
               let trains = planned.Tunnels.Where(tunnel => tunnel.RateMbps > 0).Select(tunnel =>
                   new Train(key.Class, tunnel.RateMbps, [.. tunnel.Route.Links.Select(name => numbers[name])]))
               select new Entry(key, view.Network.FindSwitch(planned.Flow.Source)!, [.. trains]),
        ];
    }

    /// <param name="failed">The view of the same network, with the failed wires at capacity zero.</param>
    /// <param name="counts">Whose losses are wanted. All traffic takes up room.</param>
    public ClassRates LostMbps(SiteView failed, Func<FlowKey, bool> counts, CancellationToken cancellationToken)
    {
        double[] capacityMbps = [.. failed.Network.Wires.Select(wire => wire.CapacityMbps)];
        var handed = HandedBySwitch(failed);
        var (counted, others, lostMbps) = (new List<Train>(), new List<Train>(), default(ClassRates));
        foreach (var (key, ingress, tunnels) in _entries)
        {
            // A select group skips a bucket whose port is down. An address range stays with its tunnel.
            var live = Array.FindAll(tunnels, tunnel => capacityMbps[tunnel.Wires[0]] > 0);
            var (allMbps, liveMbps) = (tunnels.Sum(tunnel => tunnel.Mbps), live.Sum(tunnel => tunnel.Mbps));
            var factor = handed[ingress.Name] * (ingress.Ranges is null ? allMbps / liveMbps : 1);
            (counts(key) ? counted : others).AddRange(live.Select(tunnel => tunnel with { Mbps = tunnel.Mbps * factor }));
            lostMbps = lostMbps.Plus(key.Class, counts(key) ? allMbps : 0);
        }

        var queues = new StrictQueues(capacityMbps, [.. counted, .. others], cancellationToken);
        return counted.Aggregate(lostMbps, (lost, train) => lost.Plus(train.Class, -queues.DeliveredMbps(train)));
    }

    /// <summary>By what factor each switch's traffic changes, as routers spread a site's over those that still have a way out.</summary>
    private Dictionary<string, double> HandedBySwitch(SiteView failed)
    {
        var factors = new Dictionary<string, double>();
        foreach (var site in _view.Network.Sites)
        {
            var before = _view.IngressSwitches(site.Name);
            string[] left = [.. before.Intersect(failed.IngressSwitches(site.Name))];
            foreach (var name in before)
            {
                factors[name] = left.Contains(name) ? (double)before.Length / left.Length : 0;
            }
        }

        return factors;
    }

    /// <summary>The part of a flow that enters at one switch.</summary>
    private sealed record Entry(FlowKey Key, NetworkSwitch Ingress, Train[] Tunnels);
}
