using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>Finds flows of the plan in force. A large network has too many to send them all to whoever wants a few.</summary>
internal sealed class FlowSearch(Situation situation, FlowQuery query)
{
    private readonly Dictionary<string, Link> _links = situation.Plan.Links.ToDictionary(link => link.Name);

    public FlowsReport Run()
    {
        var via = _links.Values.Where(IsVia).Select(link => link.Name).ToHashSet();
        var found = situation.Plan.Flows
            .Where(planned => Matches(planned.Flow))
            .Where(planned => query.Via is null || planned.Tunnels.Any(tunnel => Crosses(tunnel, via)))
            .Select(PartOf).OfType<PlannedFlow>()
            .Where(part => part.Flow.DemandMbps > 0 || part.RateMbps > 0).ToList();
        var first = found.OrderByDescending(ShortMbps).ThenByDescending(part => part.RateMbps).Take(query.Limit);
        return new(found.Count, [.. first.Select(Describe)]);
    }

    private static bool Crosses(Tunnel tunnel, HashSet<string> links) => tunnel.RateMbps > 0 && tunnel.Route.Links.Any(links.Contains);

    private static double ShortMbps(PlannedFlow part) =>
        Situation.IsShort(part.Flow.DemandMbps, part.RateMbps) ? part.Flow.DemandMbps - part.RateMbps : 0;

    private bool Matches(Flow flow) => (query.Class is null || flow.Class == query.Class)
        && (query.Site is null || flow.Source == query.Site || flow.Destination == query.Site)
        && flow.Name.Contains(query.Search ?? "", StringComparison.OrdinalIgnoreCase);

    private bool IsVia(Link link) =>
        query.Via == Link.NameOf(SiteOf(link.From), SiteOf(link.To)) || query.Via == Link.NameOf(SiteOf(link.To), SiteOf(link.From));

    private PlannedFlow? PartOf(PlannedFlow planned) => query.Service is null ? planned
        : situation.ShareOf(query.Service, planned.Flow.Key) is { } share
            ? planned.At(share.CeilingMbps) with { Flow = planned.Flow with { DemandMbps = share.DemandMbps } }
        : null;

    private FlowTraffic Describe(PlannedFlow part) => new(
        part.Flow.Name,
        part.Flow.Source,
        part.Flow.Destination,
        part.Flow.Class,
        part.Flow.DemandMbps,
        part.RateMbps,
        ShortMbps(part) > 0 ? situation.Why(part.Flow.Key) : null,
        [.. part.Tunnels.OrderByDescending(tunnel => tunnel.RateMbps).Select(tunnel => Describe(part.Flow.Source, tunnel))]);

    private TunnelTraffic Describe(string source, Tunnel tunnel)
    {
        Link[] links = [.. tunnel.Route.Links.Select(name => _links[name])];
        var reached = links.Where(link => SiteOf(link.From) != SiteOf(link.To)).Select(link => SiteOf(link.To));
        return new([source, .. reached], tunnel.RateMbps, links.Sum(link => link.LatencyMs));
    }

    private string SiteOf(string node) => situation.Network.SiteOfNode(node).Name;
}
