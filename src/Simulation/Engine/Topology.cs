using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Simulation.Engine;

/// <summary>The graph that plans are made on, in one state of its links, with nodes and links by number. Sites come first.</summary>
internal sealed class Topology
{
    // Of two equally fast paths, the one of fewer hops is the shorter.
    private const double HopMs = 1e-6;

    private readonly Dictionary<string, int> _nodes;
    private readonly Dictionary<string, int> _links;
    private readonly int[]?[][] _shortest;

    public Topology(Network network)
    {
        View = SiteView.Of(network);
        string[] sites = [.. network.Sites.Select(site => site.Name)];
        _nodes = sites.Union(Links.SelectMany(link => new[] { link.From, link.To })).Index()
            .ToDictionary(node => node.Item, node => node.Index);
        _links = Links.Index().ToDictionary(link => link.Item.Name, link => link.Index);
        CapacityMbps = [.. Links.Select(link => link.CapacityMbps)];
        LengthMs = [.. Links.Select(link => link.LatencyMs + HopMs)];
        From = [.. Links.Select(link => _nodes[link.From])];
        To = [.. Links.Select(link => _nodes[link.To])];
        var live = Enumerable.Range(0, Links.Length).Where(link => CapacityMbps[link] > 0).ToLookup(link => From[link]);
        Leaving = [.. Enumerable.Range(0, _nodes.Count).Select(node => live[node].ToArray())];
        MayCross = [.. Enumerable.Range(0, _nodes.Count).Select(node => node >= sites.Length || !View.IsExpanded(sites[node]))];

        var search = new PathSearch(this);
        var reach = new (int CutOff, double FarthestMs)[sites.Length];
        _shortest = new int[]?[sites.Length][];
        for (var site = 0; site < sites.Length; site++)
        {
            double[] reachedMs = [.. search.From(site, LengthMs).Take(sites.Length).Where(double.IsFinite)];
            reach[site] = (sites.Length - reachedMs.Length, reachedMs.Max());
            _shortest[site] = [.. Enumerable.Range(0, sites.Length).Select(search.PathTo)];
        }

        ControlRoundTripMs = 2 * reach.Min().FarthestMs;
    }

    public SiteView View { get; }

    public ImmutableArray<Link> Links => View.Links;

    public double[] CapacityMbps { get; }

    public double[] LengthMs { get; }

    public int[] From { get; }

    public int[] To { get; }

    /// <summary>The working links out of each node.</summary>
    public int[][] Leaving { get; }

    /// <summary>False for the node of an expanded site, where paths only start and end.</summary>
    public bool[] MayCross { get; }

    /// <summary>From the most central site to the farthest that it reaches, and back.</summary>
    public double ControlRoundTripMs { get; }

    public int NodeOf(string site) => _nodes[site];

    /// <summary>Null where there is no path.</summary>
    public int[]? ShortestPath(Flow flow) => _shortest[NodeOf(flow.Source)][NodeOf(flow.Destination)];

    /// <summary>Null for a route that has lost a link.</summary>
    public int[]? LinksOf(Route route)
    {
        var links = new int[route.Links.Length];
        for (var hop = 0; hop < links.Length; hop++)
        {
            if (!_links.TryGetValue(route.Links[hop], out links[hop]) || CapacityMbps[links[hop]] == 0)
            {
                return null;
            }
        }

        return links;
    }

    /// <summary>Adds a figure of each link, times <paramref name="factor"/>, to that of the two sites that it joins.</summary>
    public void AddBySites(double[] byLink, double factor, Dictionary<(string From, string To), double> bySites)
    {
        foreach (var (index, link) in Links.Index())
        {
            var ends = (View.Network.SiteOfNode(link.From).Name, View.Network.SiteOfNode(link.To).Name);
            if (ends.Item1 != ends.Item2)
            {
                bySites[ends] = bySites.GetValueOrDefault(ends) + (byLink[index] * factor);
            }
        }
    }
}
