using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>
/// The graph that plans are made on, and the way from it back to switches and wires (SWAN 4.2 and 4.4). A site whose switches
/// are wired alike is one node. Any other is expanded into its switches, each joined to the site's node by links of no latency.
/// </summary>
public sealed class SiteView
{
    private readonly Dictionary<string, SiteShape> _sites;
    private readonly Dictionary<string, Bundle> _bundleOfLink;
    private readonly Dictionary<string, (Wire Wire, Link Link)> _wires;
    private readonly HashSet<string> _joins;

    /// <summary>The links that are one wire of the same name. Where each site is one switch, all are.</summary>
    private readonly HashSet<string> _plain;

    private SiteView(Network network, SwitchLimits limits)
    {
        var wires = NumberedWire.Of(network);
        var live = wires.Where(wire => wire.Wire.CapacityMbps > 0)
            .SelectMany(wire => new[] { wire.From, wire.To }.Select(end => (site: network.SiteOf(end).Name, wire)).Distinct())
            .ToLookup(end => end.site, end => end.wire);
        var sites = network.Sites.Select(site => SiteShape.Of(site, [.. live[site.Name]], limits)).ToArray();
        var bundles = Bundle.Of(sites, wires).ToArray();
        var joins = sites.Where(site => site.Expanded).SelectMany(site => Joins(site, live[site.Name])).ToArray();

        (Network, Limits) = (network, limits);
        Links = [.. bundles.Select(bundle => bundle.Link), .. joins];
        EndsOnly = [.. sites.SelectMany(site =>
            site.InService.Where(limits.EndsOnly.Contains).Select(name => site.Expanded ? name : site.Name)).Distinct()];
        _sites = sites.ToDictionary(site => site.Name);
        _bundleOfLink = bundles.ToDictionary(bundle => bundle.Link.Name);
        _wires = bundles.SelectMany(bundle => bundle.Wires, (bundle, wire) => (wire, bundle.Link)).ToDictionary(pair => pair.wire.Name);
        _joins = [.. joins.Select(link => link.Name)];
        _plain = [.. bundles.Where(bundle => bundle.Wires.All(wire => wire.Name == bundle.Link.Name)).Select(bundle => bundle.Link.Name)];
    }

    public Network Network { get; }

    /// <summary>The links between nodes, with those that have failed at capacity zero, and then the joins of expanded sites.</summary>
    public ImmutableArray<Link> Links { get; }

    /// <summary>The nodes that carry only their own site's traffic.</summary>
    internal ImmutableArray<string> EndsOnly { get; }

    internal SwitchLimits Limits { get; }

    public static SiteView Of(Network network) => new(network, new());

    public static SiteView Of(Network network, SwitchLimits limits) => new(network, limits);

    /// <summary>The switches over which the site's routers spread its outgoing traffic. There is always at least one.</summary>
    public ImmutableArray<string> IngressSwitches(string site) => ShapeOf(site).Ingress;

    /// <summary>The switches at which tunnels to the site may end. There is always at least one.</summary>
    public ImmutableArray<string> EgressSwitches(string site) => ShapeOf(site).Egress;

    public bool IsExpanded(string site) => ShapeOf(site).Expanded;

    /// <summary>The same plan on the network's wires, with one flow for each ingress switch of each flow.</summary>
    public Plan Spread(Plan sitePlan) => PlanSpreader.Spread(this, sitePlan);

    /// <summary>The wire routes of a route. When each carries an equal part, so does every wire of each link.</summary>
    public ImmutableArray<Route> Spread(Route route)
    {
        if (route.Links.All(_plain.Contains))
        {
            return [route];
        }

        Bundle[] hops =
        [
            .. route.Links.Where(name => !_joins.Contains(name)).Select(name =>
                _bundleOfLink.GetValueOrDefault(name) ?? throw new ArgumentException($"There is no link {name}.", nameof(route))),
        ];

        // One number picks the switch at every even node and another at every odd node, so each hop sees every pair equally often.
        int[] periods = [1, 1];
        foreach (var (hop, bundle) in hops.Index())
        {
            periods[hop % 2] = LeastCommonMultiple(periods[hop % 2], bundle.Near.Length);
            periods[1 - (hop % 2)] = LeastCommonMultiple(periods[1 - (hop % 2)], bundle.Far.Length);
        }

        return
        [
            .. from even in Enumerable.Range(0, periods[0])
               from odd in Enumerable.Range(0, periods[1])
               let wires = hops.Select((bundle, hop) => hop % 2 == 0 ? bundle.Between(even, odd) : bundle.Between(odd, even))
               select new Route([.. wires.Select(wire => wire.Name)]),
        ];
    }

    /// <summary>Tunnels of wires, added up by the route of this view that they follow. One that follows none is left out.</summary>
    public ImmutableArray<Tunnel> Lift(IEnumerable<Tunnel> wireTunnels) =>
    [
        .. wireTunnels.Select(tunnel => (Route: Lift(tunnel.Route), tunnel.RateMbps)).Where(tunnel => tunnel.Route is not null)
            .AggregateBy(tunnel => tunnel.Route!, 0.0, (sum, tunnel) => sum + tunnel.RateMbps)
            .Select(tunnel => new Tunnel(tunnel.Key, tunnel.Value)),
    ];

    /// <summary>The route of this view that a route of wires follows, or null when it follows no loop-free one.</summary>
    public Route? Lift(Route wireRoute)
    {
        if (wireRoute.Links.IsEmpty || !wireRoute.Links.All(_wires.ContainsKey))
        {
            return null;
        }

        var hops = wireRoute.Links.Select(name => _wires[name]).ToArray();
        var (first, last) = (hops[0].Wire.From, hops[^1].Wire.To);
        var (source, destination) = (_sites[Network.SiteOf(first).Name], _sites[Network.SiteOf(last).Name]);
        var visited = new HashSet<string> { hops[0].Link.From };
        if (source == destination
            || !source.Ingress.Contains(first)
            || !destination.Egress.Contains(last)
            || hops.Skip(1).Any(hop => EndsOnly.Contains(hop.Link.From))
            || !hops.Zip(hops.Skip(1)).All(pair => pair.First.Wire.To == pair.Second.Wire.From)
            || !hops.All(hop => visited.Add(hop.Link.To)))
        {
            return null;
        }

        if (!source.Expanded && !destination.Expanded && wireRoute.Links.All(_plain.Contains))
        {
            return wireRoute;
        }

        string[] entry = source.Expanded ? [Link.NameOf(source.Name, first)] : [];
        string[] exit = destination.Expanded ? [Link.NameOf(last, destination.Name)] : [];
        return new([.. entry, .. hops.Select(hop => hop.Link.Name), .. exit]);
    }

    /// <summary>The size of a node's table, which for a site is the smallest among its switches in service. Null for no limit.</summary>
    public int? RulesOf(string node) => SwitchesOf(node).Min(name => Network.FindSwitch(name)!.Rules);

    internal ImmutableArray<string> SwitchesOf(string node) => _sites.GetValueOrDefault(node)?.InService ?? [node];

    internal string FirstSwitchOf(Route wireRoute) => _wires[wireRoute.Links[0]].Wire.From;

    private static IEnumerable<Link> Joins(SiteShape site, IEnumerable<NumberedWire> live)
    {
        // More than the site's wires can ever bring, so that a join never limits a plan or an update.
        var ampleMbps = 2 * live.Sum(wire => wire.Wire.CapacityMbps);
        return site.Ingress.Select(name => new Link(Link.NameOf(site.Name, name), site.Name, name, ampleMbps, 0))
            .Concat(site.Egress.Select(name => new Link(Link.NameOf(name, site.Name), name, site.Name, ampleMbps, 0)));
    }

    private static int LeastCommonMultiple(int a, int b) => checked(a / (int)System.Numerics.BigInteger.GreatestCommonDivisor(a, b) * b);

    private SiteShape ShapeOf(string site) =>
        _sites.GetValueOrDefault(site) ?? throw new ArgumentException($"There is no site {site}.", nameof(site));
}
