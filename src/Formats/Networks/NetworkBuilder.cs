using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Completes and checks what one file states.</summary>
internal sealed class NetworkBuilder(LinkDefaults defaults, Findings findings)
{
    private readonly LinkGaps _gaps = new(defaults, findings);

    /// <summary>The format itself says what a missing latency means and that a capacity is required, so nothing is assumed.</summary>
    public NetworkReading Native(Node root)
    {
        // Counted first, since each site may stand for many switches.
        if ((root as MapNode)?.Entries.FirstOrDefault(entry => entry.Key == "sites").Value
            is ListNode { Items.Length: > SiteBuilder.MostSites } sites)
        {
            throw findings.Fatal(sites.Line, $"{sites.Items.Length} sites; the limit is {SiteBuilder.MostSites}, so divide the network");
        }

        var draft = new NativeNetworkReader(findings.Faults).Read(_gaps.FillCapacities(root));
        var network = Build(draft with { Links = _gaps.FillLatencies(draft, warn: false) });
        foreach (var site in Unlinked(draft, network))
        {
            findings.Warn(site.Line, $"site {Printable.Quote(site.Name)} has no link");
        }

        return new NetworkReading(network, findings.Warnings);
    }

    public NetworkReading Foreign(ForeignFile file)
    {
        var foreign = new ForeignNetwork(file, findings);
        var (draft, demands) = (foreign.ToDraft(), foreign.Demands());
        findings.Faults.ThrowIfAny();
        draft = draft with { Links = PortlessLinks.WithoutLoops(draft.Links, findings.Warn) };
        return Assuming(draft, file.Format) with { Demands = demands, Aliases = foreign.Aliases };
    }

    /// <summary>For a format that has no ports, and in which capacities and latencies are often absent.</summary>
    public NetworkReading Assuming(NetworkDraft draft, string format)
    {
        draft = draft with { Links = _gaps.FillCapacities(PortlessLinks.PairDirections(draft.Links)) };
        var network = Build(draft with { Links = _gaps.FillLatencies(draft, warn: true) });
        if (Unlinked(draft, network) is [var first, .. var others])
        {
            var also = others is [] ? "" : $", like {Findings.Count(others.Count, "other")}";
            findings.Warn(first.Line, $"site {Printable.Quote(first.Name)} has no link{also}");
        }

        return new NetworkReading(network, findings.Warnings) { Format = format };
    }

    private static List<SiteDraft> Unlinked(NetworkDraft draft, Network network)
    {
        var linked = network.Wires.SelectMany(wire => new[] { wire.From, wire.To }).ToHashSet();
        return draft.Sites.FindAll(site => !site.Switches.Exists(device => linked.Contains(device.Name)));
    }

    private Network Build(NetworkDraft draft)
    {
        var sites = SiteBuilder.Build(draft.Sites, findings.Faults);
        var wires = new WireBuilder(sites, findings.Faults).Build(draft.Links);
        findings.Faults.ThrowIfAny();
        return RiskGroups.AddTo(new Network(sites, wires), draft.RiskGroups, findings.Faults);
    }
}
