namespace SwanOrleans.Formats;

/// <summary>Decides whether the rows of a table are cables or directions. Taking directions for cables would double the capacity.</summary>
internal static class LinkDirections
{
    private const string Cure = "a oneWay column says which is meant";

    public static List<LinkDraft> Infer(List<LinkDraft> links, Table table)
    {
        var opposites = Match(links);
        if (opposites.Count == 0)
        {
            return links;
        }

        if (2 * opposites.Count == links.Count)
        {
            table.Warn(null, $"every row has another the opposite way, so each is taken as one direction of a link; {Cure}");
            return [.. opposites.OrderBy(pair => pair.First.Line).SelectMany(pair => Join(pair.First, pair.Second))];
        }

        var (first, second) = opposites[0];
        var found = $"{2 * opposites.Count} of {links.Count} rows have another the opposite way, as this and line {first.Line}";
        if (4 * opposites.Count > links.Count)
        {
            table.Faults.Add(second.Line, $"{found}, so rows could be directions or parallel links; {Cure}");
        }
        else
        {
            table.Warn(second.Line, $"{found}; they are taken as parallel links, each with both directions; {Cure}");
        }

        return links;
    }

    private static List<(LinkDraft First, LinkDraft Second)> Match(List<LinkDraft> links)
    {
        var opposites = new List<(LinkDraft, LinkDraft)>();
        var waiting = new Dictionary<(string From, string To), Queue<LinkDraft>>();
        foreach (var link in links)
        {
            if (waiting.GetValueOrDefault((link.To, link.From)) is { Count: > 0 } earlier)
            {
                opposites.Add((earlier.Dequeue(), link));
            }
            else
            {
                waiting.TryAdd((link.From, link.To), []);
                waiting[(link.From, link.To)].Enqueue(link);
            }
        }

        return opposites;
    }

    private static LinkDraft[] Join(LinkDraft first, LinkDraft second) =>
        (first.CapacityMbps, first.LatencyMs) == (second.CapacityMbps, second.LatencyMs)
            ? [first]
            : [first with { OneWay = true }, second with { OneWay = true }];
}
