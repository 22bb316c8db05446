using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>The links under check, by number, and whether a route over them is a path.</summary>
internal sealed class LinkTable
{
    private readonly List<Link> _links = [];
    private readonly Dictionary<string, int> _numbers = [];
    private readonly Dictionary<string, int> _nodes = [];
    private readonly List<(int From, int To)> _ends = [];
    private readonly List<int> _lastWalkAtNode = [];
    private readonly Func<string, string>? _siteOf;
    private int _walk;

    /// <param name="former">The old plan's links. One that <paramref name="links"/> lacks has failed, and has no capacity.</param>
    public LinkTable(ImmutableArray<Link> links, ImmutableArray<Link> former, SafetyLimits limits, List<string> faults)
    {
        _siteOf = limits.SiteOf;
        foreach (var link in links)
        {
            if (!Quantities.IsAmount(link.CapacityMbps) || !Quantities.IsAmount(link.LatencyMs))
            {
                faults.Add($"Link {link.Name} has {link.CapacityMbps} Mbps and {link.LatencyMs} ms; both must be finite and not negative.");
            }

            if (!TryAdd(Quantities.IsAmount(link.CapacityMbps) ? link : link with { CapacityMbps = 0 }))
            {
                faults.Add($"Link {link.Name} is listed twice.");
            }
        }

        foreach (var link in former)
        {
            if (!TryAdd(link with { CapacityMbps = 0 }) && _ends[_numbers[link.Name]] != (Node(link.From), Node(link.To)))
            {
                faults.Add($"Link {link.Name} joins different nodes in the two plans.");
            }
        }
    }

    public int Count => _links.Count;

    public Link this[int number] => _links[number];

    public int NumberOf(string name) => _numbers[name];

    /// <summary>Follows a route, and gives the numbers of those of its links that exist.</summary>
    /// <param name="defect">Why it is no loop-free path between the flow's ends, as the rest of a sentence; null if it is one.</param>
    public int[] Walk(Flow flow, Route route, out string? defect)
    {
        defect = null;
        _walk++;
        var numbers = new int[route.Links.Length];
        var found = 0;
        var at = Node(flow.Source);
        _lastWalkAtNode[at] = _walk;
        foreach (var name in route.Links)
        {
            if (!_numbers.TryGetValue(name, out var number))
            {
                defect ??= $"uses the unknown link {name}";
                continue;
            }

            var (from, to) = _ends[number];
            if (from != at)
            {
                defect ??= found == 0 ? $"does not start at {flow.Source}" : $"has a gap before {name}";
            }
            else if (_lastWalkAtNode[to] == _walk)
            {
                defect ??= $"loops back to {_links[number].To}";
            }

            numbers[found++] = number;
            _lastWalkAtNode[at = to] = _walk;
        }

        var last = found == 0 ? flow.Source : _links[numbers[found - 1]].To;
        if (defect is null && (_siteOf?.Invoke(last) ?? last) != flow.Destination)
        {
            defect = $"ends at {last}, not at {flow.Destination}";
        }

        return found == numbers.Length ? numbers : numbers[..found];
    }

    /// <summary>The nodes that a route visits, or none if it has an unknown link.</summary>
    public IEnumerable<string> NodesOf(Route route) => !route.Links.IsEmpty && route.Links.All(_numbers.ContainsKey)
        ? route.Links.Select(name => _links[_numbers[name]].To).Prepend(_links[_numbers[route.Links[0]]].From)
        : [];

    private bool TryAdd(Link link)
    {
        if (!_numbers.TryAdd(link.Name, _links.Count))
        {
            return false;
        }

        _links.Add(link);
        _ends.Add((Node(link.From), Node(link.To)));
        return true;
    }

    private int Node(string name)
    {
        if (!_nodes.TryGetValue(name, out var node))
        {
            _nodes[name] = node = _nodes.Count;
            _lastWalkAtNode.Add(0);
        }

        return node;
    }
}
