using SwanOrleans.Model;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>The tunnels and splits of a plan, on the links as they are now. What is sent into a broken tunnel is not delivered.</summary>
internal sealed class InstalledPlan(Plan plan, Topology topology)
{
    private readonly int[]?[][] _links =
        [.. plan.Flows.Select(planned => planned.Tunnels.Select(tunnel => topology.LinksOf(tunnel.Route)).ToArray())];

    public Plan Plan => plan;

    public Topology Topology => topology;

    public InstalledPlan On(Topology now) => now == topology ? this : new(plan, now);

    /// <summary>The plan without its broken tunnels.</summary>
    public Plan Surviving() => new(topology.Links, [.. plan.Flows.Select((planned, flow) =>
    {
        if (!_links[flow].Contains(null))
        {
            return planned;
        }

        ImmutableArray<Tunnel> whole = [.. planned.Tunnels.Where((_, tunnel) => _links[flow][tunnel] is not null)];
        return new(planned.Flow, whole.Sum(tunnel => tunnel.RateMbps), whole);
    })]);

    /// <summary>Each flow's traffic by tunnel. What is above its planned rate takes its burst route, if it has one.</summary>
    public List<Sending> Send(double[] mbps)
    {
        var sendings = new List<Sending>(mbps.Length);
        foreach (var (flow, planned) in plan.Flows.Index())
        {
            var burstMbps = planned.HasBurstRoute() ? Math.Max(0, mbps[flow] - planned.RateMbps) : 0;
            for (var tunnel = 0; tunnel < planned.Tunnels.Length; tunnel++)
            {
                if (_links[flow][tunnel] is { } links)
                {
                    var normalMbps = (mbps[flow] - burstMbps) * planned.ShareOf(planned.Tunnels[tunnel]);
                    sendings.Add(new(flow, links, normalMbps + (burstMbps * planned.Tunnels[tunnel].BurstShare)));
                }
            }
        }

        return sendings;
    }

    /// <summary>
    /// Raises elastic and then background rates towards what is wanted, as far as the splits find room beside the rates in hand. Elastic
    /// traffic keeps out of the scratch capacity. Unlike the live controller's top-up, it lowers no rate and knows no services.
    /// </summary>
    public void TopUp(double[] ratesMbps, double[] wantedMbps, double scratch)
    {
        var (allMbps, urgentMbps) = (new double[topology.Links.Length], new double[topology.Links.Length]);
        foreach (var (flow, links, mbps) in Send(ratesMbps))
        {
            foreach (var link in links)
            {
                allMbps[link] += mbps;
                urgentMbps[link] += plan.Flows[flow].Flow.Class == TrafficClass.Background ? 0 : mbps;
            }
        }

        double[] freeMbps = [.. topology.CapacityMbps.Select((capacity, link) => Math.Max(0, capacity - allMbps[link]))];
        double[] elasticMbps = [.. topology.CapacityMbps
            .Select((capacity, link) => Math.Clamp(((1 - scratch) * capacity) - urgentMbps[link], 0, freeMbps[link]))];
        double[] roomMbps = [.. elasticMbps];
        LinkSharing.Share(Shortfalls(TrafficClass.Elastic), roomMbps, ratesMbps);
        roomMbps = [.. roomMbps.Select((left, link) => left + (freeMbps[link] - elasticMbps[link]))];
        LinkSharing.Share(Shortfalls(TrafficClass.Background), roomMbps, ratesMbps);

        List<Sending> Shortfalls(TrafficClass trafficClass) =>
        [
            .. Enumerable.Range(0, ratesMbps.Length)
                .Where(flow => plan.Flows[flow].Flow.Class == trafficClass && wantedMbps[flow] > ratesMbps[flow])
                .Select(flow => AsWhole(flow, wantedMbps[flow] - ratesMbps[flow])),
        ];
    }

    private Sending AsWhole(int flow, double mbps)
    {
        if (_links[flow] is [{ } only])
        {
            return new(flow, only, mbps);
        }

        var planned = plan.Flows[flow];
        var hops = _links[flow]
            .SelectMany((links, tunnel) => (links ?? []).Select(link => (link, share: planned.ShareOf(planned.Tunnels[tunnel]))))
            .Where(hop => hop.share > 0).ToArray();
        return new(flow, Array.ConvertAll(hops, hop => hop.link), mbps) { Shares = Array.ConvertAll(hops, hop => hop.share) };
    }
}
