using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <param name="Position">As the file gives it, which need not be in degrees.</param>
internal sealed record ForeignNode(int Line, string Id, string? Label, Coordinates? Position);

/// <summary>What a file of another tool holds, in Mbps and ms. Links and demands refer to nodes by the file's own ids.</summary>
internal sealed class ForeignFile(string format, Findings findings)
{
    public const int MostDemands = 25_000_000;

    private readonly List<ForeignNode> _nodes = [];
    private readonly List<LinkDraft> _links = [];
    private readonly List<DemandRow> _demands = [];

    public string Format => format;

    public IReadOnlyList<ForeignNode> Nodes => _nodes;

    public IReadOnlyList<LinkDraft> Links => _links;

    public IReadOnlyList<DemandRow> Demands => _demands;

    /// <summary>Whether the format can hold demands without a network, and this file has no links.</summary>
    public bool IsMatrix { get; set; }

    /// <summary>Whether demands refer to sites by their position in the network, from 0.</summary>
    public bool DemandsByPosition { get; init; }

    /// <summary>When the demands were measured.</summary>
    public DateTimeOffset? Time { get; set; }

    public void Add(ForeignNode node) => Add(_nodes, node, node.Line, SiteBuilder.MostSites, "nodes");

    public void Add(LinkDraft link) => Add(_links, link, link.Line, WireBuilder.MostCables, "links");

    public void Add(DemandRow demand) => Add(_demands, demand, demand.Line, MostDemands, "demands");

    public void ChangeLinks(Func<LinkDraft, LinkDraft> change) => Change(_links, change);

    public void ChangeRates(Func<double, double> toMbps) => Change(_demands, row => row with { RateMbps = toMbps(row.RateMbps) });

    /// <summary>Orders links by the positions of their ends, with the earlier end first where a link is two-way.</summary>
    public void SortLinks()
    {
        var positions = _nodes.Index().DistinctBy(node => node.Item.Id).ToDictionary(node => node.Item.Id, node => node.Index);
        ChangeLinks(link => !link.OneWay && At(link.To) < At(link.From) ? link with { From = link.To, To = link.From } : link);
        var sorted = _links.OrderBy(link => (At(link.From), At(link.To))).ToList();
        _links.Clear();
        _links.AddRange(sorted);

        int At(string id) => positions.GetValueOrDefault(id);
    }

    /// <summary>For a file that does not say whether links are directed: they are if every one is matched by one the other way.</summary>
    public void InferDirections()
    {
        var matched = LinkDirections.Matched(_links);
        if (matched is { IsAll: true })
        {
            ChangeLinks(link => link with { OneWay = true });
            findings.Warn(null, "every link is also listed the other way round, so each is taken as one direction");
        }
        else if (matched is { First: var twice })
        {
            var ends = $"{Printable.Quote(twice.From)} and {Printable.Quote(twice.To)}";
            findings.Warn(twice.Line, $"only some links, as between {ends}, are listed both ways round; they are taken as parallel links");
        }
    }

    private static void Change<T>(List<T> items, Func<T, T> change)
    {
        for (var i = 0; i < items.Count; i++)
        {
            items[i] = change(items[i]);
        }
    }

    private void Add<T>(List<T> items, T item, int line, int most, string what) =>
        items.Add(items.Count < most ? item : throw findings.Fatal(line, $"the file has more than the limit of {most} {what}; divide it"));
}
