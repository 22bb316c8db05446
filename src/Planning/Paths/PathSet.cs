using System.Runtime.InteropServices;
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
    private readonly Pairing _pairing;

    private PathSet(SiteView view, ImmutableArray<Flow> flows, PathGraph graph, Pairing pairing, int pathsPerPair, PathTable table) =>
        (View, Flows, Graph, _pairing, PathsPerPair, Table) = (view, flows, graph, pairing, pathsPerPair, table);

    public SiteView View { get; }

    public ImmutableArray<Flow> Flows { get; }

    /// <summary>The number of different paths.</summary>
    public int Count => Table.PathCount;

    internal PathTable Table { get; }

    internal PathGraph Graph { get; }

    /// <summary>The most that a pair has.</summary>
    internal int PathsPerPair { get; }

    /// <summary>True when each part has paths that were chosen for it, and may take no other.</summary>
    internal bool IsChosen { get; private init; }

    internal static PathSet Find(
        SiteView view, ImmutableArray<Flow> flows, int count, PathSet? previous, ParallelOptions parallel, IProgress<double>? progress)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        var graph = PathGraph.Of(view);
        var pairing = new Pairing(view, graph, flows);
        var repair = previous?.PathsPerPair == count ? new PathRepair(graph, previous) : null;
        var table = repair is { IsUnchanged: true } && pairing.HasPairsOf(previous!._pairing)
            ? previous.Table
            : ShortestPaths.Find(graph, pairing.Pairs, count, parallel, progress, repair);
        return new(view, flows, graph, pairing, count, table);
    }

    /// <summary>The same flows on other paths. The table has a pair for each part of each flow, in order.</summary>
    internal PathSet WithPathsByPart(PathTable table) => new(View, Flows, Graph, _pairing, PathsPerPair, table) { IsChosen = true };

    /// <summary>The same set with more paths, which are numbered from <see cref="Count"/> and belong to no pair.</summary>
    internal PathSet WithExtraPaths(PathTable extra) => new(View, Flows, Graph, _pairing, PathsPerPair, PathTable.Concat([Table, extra]));

    internal int PartsOf(int flow) => _pairing.PartsOf(flow);

    internal (int First, int End) PathsOf(int flow, int part) =>
        Table.PathsOf(IsChosen ? _pairing.NumberOf(flow, part) : _pairing.PairOf(flow, part));

    internal (int Source, int Destination) EndsOf(int flow, int part) => _pairing.Pairs[_pairing.PairOf(flow, part)];

    /// <summary>The number of the pair of two nodes, or a negative one if no flow runs between them.</summary>
    internal int FindPair(int source, int destination) => _pairing.Find(source, destination);

    internal bool Follows(int path, ReadOnlySpan<string> names)
    {
        var links = Table.LinksOf(path);
        var follows = links.Length == names.Length;
        for (var hop = 0; follows && hop < links.Length; hop++)
        {
            follows = View.Links[links[hop]].Name == names[hop];
        }

        return follows;
    }

    /// <summary>A path by name, from its source site's node.</summary>
    internal Route RouteOf(int path, string sourceSite)
    {
        var links = Table.LinksOf(path);
        var start = View.Links[links[0]].From;
        var hop = start == sourceSite ? 0 : 1;
        var names = new string[hop + links.Length];
        if (hop > 0)
        {
            names[0] = Link.NameOf(sourceSite, start);
        }

        foreach (var link in links)
        {
            names[hop++] = View.Links[link].Name;
        }

        return new(ImmutableCollectionsMarshal.AsImmutableArray(names));
    }
}
