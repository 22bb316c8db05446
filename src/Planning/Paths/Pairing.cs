using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Paths;

/// <summary>The pairs of nodes that flows run between, numbered by destination and then source, which is how a search wants them.</summary>
internal sealed class Pairing
{
    private readonly int[] _firstPart;
    private readonly int[] _pairOfPart;
    private readonly long[] _keys;

    public Pairing(SiteView view, PathGraph graph, ImmutableArray<Flow> flows)
    {
        var entries = view.Network.Sites.Select(site => site.Name).ToDictionary(
            site => site,
            int[] (site) => view.IsExpanded(site) ? [.. view.IngressSwitches(site).Select(graph.NodeOf)] : [graph.NodeOf(site)]);
        _firstPart = new int[flows.Length + 1];
        var keyOfPart = new List<long>(flows.Length);
        for (var flow = 0; flow < flows.Length; flow++)
        {
            foreach (var entry in entries[flows[flow].Source])
            {
                keyOfPart.Add(KeyOf(entry, graph.NodeOf(flows[flow].Destination)));
            }

            _firstPart[flow + 1] = keyOfPart.Count;
        }

        long[] keys = [.. keyOfPart];
        Array.Sort(keys);
        var count = 0;
        foreach (var key in keys)
        {
            if (count == 0 || key != keys[count - 1])
            {
                keys[count++] = key;
            }
        }

        _keys = keys[..count];
        _pairOfPart = [.. keyOfPart.ConvertAll(key => Array.BinarySearch(_keys, key))];
        Pairs = Array.ConvertAll(_keys, key => ((int)key, (int)(key >> 32)));
    }

    public (int Source, int Destination)[] Pairs { get; }

    public int PartsOf(int flow) => _firstPart[flow + 1] - _firstPart[flow];

    /// <summary>A part's place among the parts of all flows.</summary>
    public int NumberOf(int flow, int part) => _firstPart[flow] + part;

    public int PairOf(int flow, int part) => _pairOfPart[NumberOf(flow, part)];

    public int Find(int source, int destination) =>
        source < 0 || destination < 0 ? -1 : Array.BinarySearch(_keys, KeyOf(source, destination));

    public bool HasPairsOf(Pairing other) => _keys.AsSpan().SequenceEqual(other._keys);

    private static long KeyOf(int source, int destination) => ((long)destination << 32) + source;
}
