namespace SwanOrleans.Model;

/// <summary>A wide-area network as it is wired, with every default filled in.</summary>
/// <remarks>Names, datapath ids, ports and prefixes are taken to be unique. The readers see to that.</remarks>
public sealed class Network
{
    private readonly Dictionary<string, Site> _sites;
    private readonly Dictionary<string, (Site Site, NetworkSwitch Switch)> _switches;

    public Network(IEnumerable<Site> sites, IEnumerable<Wire> wires)
    {
        Sites = [.. sites];
        Wires = [.. wires];
        _sites = Sites.ToDictionary(site => site.Name);
        _switches = Sites.SelectMany(site => site.Switches, (site, device) => (site, device)).ToDictionary(pair => pair.device.Name);
    }

    public ImmutableArray<Site> Sites { get; }

    public ImmutableArray<Wire> Wires { get; }

    public ImmutableArray<RiskGroup> RiskGroups { get; init; } = [];

    public IEnumerable<NetworkSwitch> Switches => Sites.SelectMany(site => site.Switches);

    public Site? FindSite(string name) => _sites.GetValueOrDefault(name);

    public NetworkSwitch? FindSwitch(string name) => _switches.TryGetValue(name, out var found) ? found.Switch : null;

    public Site SiteOf(string switchName) => _switches[switchName].Site;

    /// <summary>The site of an end of a plan's link, which is a site or a switch.</summary>
    public Site SiteOfNode(string node) => FindSite(node) ?? SiteOf(node);

    /// <summary>The same network with other capacities. A wire that has failed is one of capacity zero.</summary>
    public Network WithCapacities(Func<Wire, double> capacityMbps) =>
        new(Sites, Wires.Select(wire => wire with { CapacityMbps = capacityMbps(wire) })) { RiskGroups = RiskGroups };
}
