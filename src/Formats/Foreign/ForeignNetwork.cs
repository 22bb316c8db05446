using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Turns another tool's nodes and links into the draft of a network.</summary>
internal sealed class ForeignNetwork
{
    private readonly Dictionary<string, int> _positions = [];
    private readonly string[] _names;
    private readonly ForeignFile _file;
    private readonly Findings _findings;

    public ForeignNetwork(ForeignFile file, Findings findings)
    {
        (_file, _findings, _names) = (file, findings, SiteNames.Of(file.Nodes));
        foreach (var (position, node) in file.Nodes.Index())
        {
            if (!_positions.TryAdd(node.Id, position))
            {
                var first = file.Nodes[_positions[node.Id]].Line;
                findings.Faults.Add(node.Line, $"the id {Printable.Quote(node.Id)} is already used on line {first}; choose another");
            }
        }
    }

    public SiteAliases Aliases => new(_file.Nodes, _names);

    public NetworkDraft ToDraft()
    {
        _findings.Faults.ThrowIfAny();
        if (_file.IsMatrix)
        {
            throw _findings.Fatal(null, $"this {_file.Format} file has no links; if it holds demands, name it after its network's file");
        }

        if (_file.Nodes is [])
        {
            throw _findings.Fatal(null, $"this {_file.Format} file has no nodes; list at least one");
        }

        WarnOfNewNames();
        return new NetworkDraft(Sites(), Links());
    }

    public ImmutableArray<DemandRow> Demands() => [.. _file.Demands.Select(row =>
        row with { Source = Find(row.Source, row.Line), Destination = Find(row.Destination, row.Line), Time = _file.Time })];

    /// <summary>The name of a node's site, or the id itself where the file does not list the node.</summary>
    public string NameOf(string id) => _positions.TryGetValue(id, out var position) ? _names[position] : id;

    private List<SiteDraft> Sites()
    {
        // Where one position is off the globe, all are taken for pixels.
        var areDegrees = _file.Nodes.All(node => node.Position is null or { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180 });
        return [.. _file.Nodes.Zip(_names, (node, name) =>
            new SiteDraft(node.Line, name, [new SwitchDraft(node.Line, name)], [], areDegrees ? node.Position : (Coordinates?)null))];
    }

    private List<LinkDraft> Links()
    {
        var links = _file.Links.Select(link => link with { From = Find(link.From, link.Line), To = Find(link.To, link.Line) }).ToList();
        foreach (var link in links)
        {
            if ((link.CapacityMbps ?? link.LargestModuleMbps) is > Units.MostMbps and var mbps)
            {
                _findings.Faults.Add(link.Line, $"a capacity of {mbps} Mbps is above the limit of 1e12 Mbps; check its unit");
            }

            if (link.LatencyMs > Units.MostMs)
            {
                _findings.Faults.Add(link.Line, $"a latency of {link.LatencyMs} ms is above the limit of 1e12 ms; check its unit");
            }
        }

        return links;
    }

    private string Find(string id, int line)
    {
        if (!_positions.ContainsKey(id))
        {
            _findings.Faults.AddUnknown(line, "node", id, _positions.Keys, "add it to the file's nodes");
        }

        return NameOf(id);
    }

    private void WarnOfNewNames()
    {
        if (_file.Nodes.Zip(_names).Where(pair => SiteNames.Wanted(pair.First) != pair.Second).ToList() is [var (node, name), ..] all)
        {
            _findings.Warn(node.Line, $"renamed {Findings.Count(all.Count, "node")} whose label repeats or cannot be a name: "
                + $"{Printable.Quote(SiteNames.Wanted(node))} is {Printable.Quote(name)}{(all.Count > 1 ? ", and so on" : "")}");
        }
    }
}
