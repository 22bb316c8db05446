using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Paths;

/// <summary>Flows with the paths that they may take. It never changes, so it can be allocated any number of times.</summary>
/// <remarks>
/// A flow has one <em>part</em>, or from an expanded site one for each ingress switch. A part's paths start at its switch, and are
/// shared with every other part between the same two nodes.
/// </remarks>
public sealed class PathSet
{
    private readonly int[] _firstPart;
    private readonly int[] _pairOfPart;

    private PathSet(SiteView view, ImmutableArray<Flow> flows, int[] firstPart, int[] pairOfPart, PathTable table) =>
        (View, Flows, _firstPart, _pairOfPart, Table) = (view, flows, firstPart, pairOfPart, table);

    public SiteView View { get; }

    public ImmutableArray<Flow> Flows { get; }

    /// <summary>The number of different paths.</summary>
    public int Count => Table.PathCount;

    internal PathTable Table { get; }

    internal static PathSet Find(
        SiteView view, ImmutableArray<Flow> flows, int count, ParallelOptions parallel, IProgress<double>? progress)
    {
        var sites = view.Network.Sites.Select(site => site.Name).ToArray();
        var graph = new PathGraph(view.Links, sites, sites.Where(view.IsExpanded));
        var entries = sites.ToDictionary(
            site => site,
            int[] (site) => view.IsExpanded(site) ? [.. view.IngressSwitches(site).Select(graph.NodeOf)] : [graph.NodeOf(site)]);

        // A pair's key sorts by destination first, which is the order that the search wants.
        var firstPart = new int[flows.Length + 1];
        var keyOfPart = new List<long>(flows.Length);
        foreach (var (index, flow) in flows.Index())
        {
            foreach (var entry in entries[flow.Source])
            {
                keyOfPart.Add(((long)graph.NodeOf(flow.Destination) * graph.NodeCount) + entry);
            }

            firstPart[index + 1] = keyOfPart.Count;
        }

        long[] keys = [.. keyOfPart.Distinct()];
        Array.Sort(keys);
        var pairs = Array.ConvertAll(keys, key => ((int)(key % graph.NodeCount), (int)(key / graph.NodeCount)));
        var table = ShortestPaths.Find(graph, pairs, count, parallel, progress);
        return new(view, flows, firstPart, [.. keyOfPart.Select(key => keys.AsSpan().BinarySearch(key))], table);
    }

    /// <summary>The same flows on other paths. The table has a pair for each part of each flow, in order.</summary>
    internal PathSet WithPathsByPart(PathTable table) => new(View, Flows, _firstPart, [.. Enumerable.Range(0, table.PairCount)], table);

    internal int PartsOf(int flow) => _firstPart[flow + 1] - _firstPart[flow];

    internal (int First, int End) PathsOf(int flow, int part) => Table.PathsOf(_pairOfPart[_firstPart[flow] + part]);

    /// <summary>A path by name, from its source site's node.</summary>
    internal Route RouteOf(int path, string sourceSite)
    {
        var links = Table.LinksOf(path);
        var start = View.Links[links[0]].From;
        var names = ImmutableArray.CreateBuilder<string>(links.Length + (start == sourceSite ? 0 : 1));
        if (start != sourceSite)
        {
            names.Add(Link.NameOf(sourceSite, start));
        }

        foreach (var link in links)
        {
            names.Add(View.Links[link].Name);
        }

        return new(names.MoveToImmutable());
    }
}
