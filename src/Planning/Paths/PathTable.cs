using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SwanOrleans.Planning.Paths;

/// <summary>The paths of many pairs, as link numbers in one flat array. A pair's paths have consecutive numbers, shortest first.</summary>
internal sealed class PathTable
{
    private readonly int[] _firstPath;
    private readonly int[] _firstLink;
    private readonly int[] _links;

    private PathTable(int[] firstPath, int[] firstLink, int[] links) => (_firstPath, _firstLink, _links) = (firstPath, firstLink, links);

    public int PairCount => _firstPath.Length - 1;

    public int PathCount => _firstLink.Length - 1;

    /// <summary>One table with the pairs of all the parts, in order.</summary>
    public static PathTable Concat(IReadOnlyList<PathTable> parts)
    {
        var firstPath = new int[parts.Sum(part => part.PairCount) + 1];
        var firstLink = new int[parts.Sum(part => part.PathCount) + 1];
        var links = new int[parts.Sum(part => part._links.Length)];
        var (pairs, paths) = (0, 0);
        foreach (var part in parts)
        {
            var (pathOffset, linkOffset) = (paths, firstLink[paths]);
            part._links.CopyTo(links, linkOffset);
            foreach (var end in part._firstPath.AsSpan(1))
            {
                firstPath[++pairs] = pathOffset + end;
            }

            foreach (var end in part._firstLink.AsSpan(1))
            {
                firstLink[++paths] = linkOffset + end;
            }
        }

        return new(firstPath, firstLink, links);
    }

    public (int First, int End) PathsOf(int pair) => (_firstPath[pair], _firstPath[pair + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> LinksOf(int path) => _links.AsSpan(_firstLink[path], _firstLink[path + 1] - _firstLink[path]);

    /// <summary>The links of a run of paths, end to end.</summary>
    public ReadOnlySpan<int> LinksOf(int firstPath, int endPath) => _links.AsSpan(_firstLink[firstPath].._firstLink[endPath]);

    internal sealed class Builder
    {
        private readonly List<int> _firstPath = [0];
        private readonly List<int> _firstLink = [0];
        private readonly List<int> _links = [];

        public void AddPath(ReadOnlySpan<int> links)
        {
            _links.AddRange(links);
            _firstLink.Add(_links.Count);
        }

        /// <summary>Adds a path of another graph, whose links have the given numbers in this one.</summary>
        public void AddPath(ReadOnlySpan<int> links, int[] numberOf)
        {
            AddPath(links);
            foreach (ref var link in CollectionsMarshal.AsSpan(_links)[^links.Length..])
            {
                link = numberOf[link];
            }
        }

        public void EndPair() => _firstPath.Add(_firstLink.Count - 1);

        /// <summary>Gives the table, and starts an empty one in the same buffers.</summary>
        public PathTable Build()
        {
            var table = new PathTable([.. _firstPath], [.. _firstLink], [.. _links]);
            CollectionsMarshal.SetCount(_firstPath, 1);
            CollectionsMarshal.SetCount(_firstLink, 1);
            _links.Clear();
            return table;
        }
    }
}
