namespace SwanOrleans.Formats;

/// <summary>Fills in the capacities and latencies that a file leaves out, with one warning for each of the two.</summary>
internal sealed class LinkGaps(LinkDefaults defaults, Findings findings)
{
    private const double UsualMbps = 10_000;

    /// <summary>A native document in which every link that lacks the key <c>capacity</c> has the default, if there is one.</summary>
    public Node FillCapacities(Node document)
    {
        return defaults.CapacityMbps is null || document is not MapNode root ? document : root with
        {
            Entries = Array.ConvertAll(root.Entries, entry => entry is { Key: "links", Value: ListNode links }
                ? entry with { Value = links with { Items = Array.ConvertAll(links.Items, Fill) } }
                : entry),
        };

        Node Fill(Node item)
        {
            if (item is not MapNode link || link.Entries.Any(entry => entry is { Key: "capacity", Value: not ScalarNode { Text: null } }))
            {
                return item;
            }

            var capacity = new MapEntry(link.Line, "capacity", new ScalarNode(link.Line, $"{defaults.CapacityMbps}"));
            return link with { Entries = [.. link.Entries.Where(entry => entry.Key != capacity.Key), capacity] };
        }
    }

    public List<LinkDraft> FillCapacities(List<LinkDraft> links)
    {
        var missing = links.FindAll(link => link.CapacityMbps is null);
        if (missing is [] || defaults.CapacityMbps is not null)
        {
            return links.ConvertAll(link => link with { CapacityMbps = link.CapacityMbps ?? defaults.CapacityMbps });
        }

        var modular = missing.Count(link => link.LargestModuleMbps is not null);
        var lack = $"no {(modular > 0 ? "installed " : "")}capacity is stated for {Share(missing.Count, links.Count)}";
        if (!defaults.MayAssume)
        {
            findings.Faults.Add(missing[0].Line, $"{lack}, and a controller assumes none; state each one in the file, "
                + "or write a file that does with 'swan convert NETWORK --capacity RATE'");
        }

        var known = links.Select(link => link.CapacityMbps ?? link.LargestModuleMbps ?? 0).Where(mbps => mbps > 0).Order().ToList();
        var usual = known is [] ? UsualMbps : known[(known.Count - 1) / 2];
        var rate = $"{Units.FormatRate(usual)}{(known is [] ? "" : ", the median of the others")}";
        var taken = modular == 0 ? rate : $"each one's largest module{(modular < missing.Count ? $", or else {rate}" : "")}";
        findings.Warn(null, $"{lack}; assumed {taken}. --capacity RATE overrides this");
        return links.ConvertAll(link => link with { CapacityMbps = link.CapacityMbps ?? link.LargestModuleMbps ?? usual });
    }

    /// <summary>Leaves a link between two places on the globe to <see cref="WireBuilder"/>.</summary>
    public List<LinkDraft> FillLatencies(NetworkDraft draft, bool warn)
    {
        var placed = draft.Sites.Where(site => site.Location is not null)
            .SelectMany(site => site.Switches.Select(device => device.Name).Append(site.Name))
            .ToHashSet();
        if (warn && defaults.LatencyMs is null && draft.Links.Count(IsUnknown) is > 0 and var count)
        {
            findings.Warn(null, $"no latency, length or coordinates in degrees are stated for {Share(count, draft.Links.Count)}; "
                + $"assumed {WireBuilder.DefaultLatencyMs} ms. --latency TIME overrides this");
        }

        return draft.Links.ConvertAll(link => IsUnknown(link) ? link with { LatencyMs = defaults.LatencyMs } : link);

        bool IsUnknown(LinkDraft link) => link.LatencyMs is null && !(placed.Contains(link.From) && placed.Contains(link.To));
    }

    private static string Share(int count, int all) => $"{count} of {Findings.Count(all, "link")}";
}
