using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>The wires behind one link: one from each switch of the near node to each switch of the far node.</summary>
internal sealed class Bundle
{
    private readonly Dictionary<(string From, string To), Wire> _wires;

    private Bundle(Link link, ImmutableArray<string> near, ImmutableArray<string> far, Wire[] wires)
    {
        (Link, Near, Far) = (link, near, far);
        _wires = wires.ToDictionary(wire => (wire.From, wire.To));
    }

    public Link Link { get; }

    public ImmutableArray<string> Near { get; }

    public ImmutableArray<string> Far { get; }

    public IEnumerable<Wire> Wires => _wires.Values;

    /// <summary>The links between nodes, in the order of their first wires.</summary>
    public static IEnumerable<Bundle> Of(IEnumerable<SiteShape> sites, IEnumerable<NumberedWire> wires)
    {
        var nodeOf = new Dictionary<string, string>();
        var switchesOf = new Dictionary<string, ImmutableArray<string>>();
        foreach (var site in sites)
        {
            foreach (var name in site.InService)
            {
                nodeOf[name] = site.Expanded ? name : site.Name;
                switchesOf[nodeOf[name]] = site.Expanded ? [name] : site.InService;
            }
        }

        var meshes = wires
            .Where(wire => nodeOf.TryGetValue(wire.From, out var from) && nodeOf.TryGetValue(wire.To, out var to) && from != to)
            .GroupBy(wire => (nodeOf[wire.From], nodeOf[wire.To], wire.Ordinal), wire => wire.Wire);
        foreach (var group in meshes)
        {
            var (from, to, ordinal) = group.Key;
            var (near, far, mesh) = (switchesOf[from], switchesOf[to], group.ToArray());

            // Only a mesh that has failed whole can be incomplete: a live one would have expanded its sites.
            if (mesh.Length == near.Length * far.Length)
            {
                var (capacityMbps, latencyMs) = (mesh.Length * mesh[0].CapacityMbps, mesh.Max(wire => wire.LatencyMs));
                yield return new(new(Link.NameOf(from, to, ordinal), from, to, capacityMbps, latencyMs), near, far, mesh);
            }
        }
    }

    /// <summary>The wire between two switches, whose numbers wrap round.</summary>
    public Wire Between(int near, int far) => _wires[(Near[near % Near.Length], Far[far % Far.Length])];
}
