using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Paths;

/// <summary>The links of positive capacity, by number, in the form that searches read. A link's number is its place in the list.</summary>
internal sealed class PathGraph
{
    private const double PicosecondsPerMs = 1e9;
    private const double LongestLatencyMs = 1e5;

    private readonly Dictionary<string, int> _nodes = [];
    private readonly Dictionary<string, int> _liveLinks = [];
    private readonly List<string> _names = [];
    private readonly bool[] _transit;
    private readonly bool[] _endsOnly;

    /// <param name="nodes">Every node that may be asked for, also one without links.</param>
    /// <param name="nonTransit">Nodes at which a path may start or end, but which it may not cross.</param>
    /// <param name="endsOnly">Nodes that a path may visit only first, last, or on its way into the non-transit node where it ends.</param>
    public PathGraph(
        ImmutableArray<Link> links, IEnumerable<string> nodes, IEnumerable<string> nonTransit, IEnumerable<string>? endsOnly = null)
    {
        foreach (var name in nodes.Concat(links.SelectMany(link => new[] { link.From, link.To })))
        {
            if (_nodes.TryAdd(name, _nodes.Count))
            {
                _names.Add(name);
            }
        }

        Links = links;
        From = [.. links.Select(link => _nodes[link.From])];
        To = [.. links.Select(link => _nodes[link.To])];
        Cost = [.. links.Select(link => (long)Math.Round(Math.Min(link.LatencyMs, LongestLatencyMs) * PicosecondsPerMs) + 1)];

        var live = Enumerable.Range(0, links.Length).Where(link => links[link].CapacityMbps > 0).ToArray();
        Array.ForEach(live, link => _liveLinks.TryAdd(links[link].Name, link));
        Leaving = ByNode(live, From);
        Arriving = ByNode(live, To);
        _transit = new bool[NodeCount];
        Array.Fill(_transit, true);
        foreach (var name in nonTransit)
        {
            _transit[_nodes[name]] = false;
        }

        _endsOnly = new bool[NodeCount];
        foreach (var name in endsOnly ?? [])
        {
            _endsOnly[_nodes[name]] = true;
        }
    }

    public ImmutableArray<Link> Links { get; }

    public int NodeCount => _nodes.Count;

    public int[] From { get; }

    public int[] To { get; }

    /// <summary>Latency in whole picoseconds, plus one: sums are exact, and of two equally fast paths the one of fewer hops wins.</summary>
    public long[] Cost { get; }

    public int[][] Leaving { get; }

    public int[][] Arriving { get; }

    /// <summary>The sites are its first nodes.</summary>
    public static PathGraph Of(SiteView view)
    {
        string[] sites = [.. view.Network.Sites.Select(site => site.Name)];
        return new(view.Links, sites, sites.Where(view.IsExpanded), view.EndsOnly);
    }

    public int NodeOf(string name) => _nodes[name];

    public bool IsTransit(int node) => _transit[node];

    public bool IsEndOnly(int node) => _endsOnly[node];

    /// <summary>Whether a path to the destination may pass through the node.</summary>
    public bool MayCross(int node, int destination) => _transit[node] && (!_endsOnly[node] || IsGateway(node, destination));

    public string NameOf(int node) => _names[node];

    public bool TryFindNode(string name, out int node) => _nodes.TryGetValue(name, out node);

    public bool TryFindLiveLink(string name, out int link) => _liveLinks.TryGetValue(name, out link);

    public long CostOf(ReadOnlySpan<int> path)
    {
        var cost = 0L;
        foreach (var link in path)
        {
            cost += Cost[link];
        }

        return cost;
    }

    /// <summary>The links of those names, or null unless they are a path that a search between the two nodes could find.</summary>
    public int[]? Trace(ReadOnlySpan<string> names, int source, int destination)
    {
        var (links, nodes) = (new int[names.Length], new List<int> { source });
        for (var hop = 0; hop < names.Length; hop++)
        {
            if (!TryFindLiveLink(names[hop], out var link) || From[link] != nodes[^1] || nodes.Contains(To[link])
                || (To[link] != destination && (!MayCross(To[link], destination) || IsGateway(From[link], destination))))
            {
                return null;
            }

            links[hop] = link;
            nodes.Add(To[link]);
        }

        return nodes[^1] == destination ? links : null;
    }

    private bool IsGateway(int node, int destination) => !IsTransit(destination) && Leaving[node].Any(link => To[link] == destination);

    private int[][] ByNode(int[] links, int[] end)
    {
        var at = links.ToLookup(link => end[link]);
        return [.. Enumerable.Range(0, NodeCount).Select(node => at[node].ToArray())];
    }
}
