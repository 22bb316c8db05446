namespace SwanOrleans.Formats;

/// <summary>Decides whether the rows of a table are cables or directions. Taking directions for cables would double the capacity.</summary>
internal static class LinkDirections
{
    private const string Cure = "a oneWay column says which is meant";

    /// <summary>The first link that has one the other way round, and how many have, or null. Loops do not count.</summary>
    public static (LinkDraft First, int Count, bool IsAll)? Matched(List<LinkDraft> links)
    {
        var counts = links.Where(link => link.From != link.To).CountBy(link => (link.From, link.To)).ToDictionary();
        var matched = counts.Sum(pair => Math.Min(pair.Value, counts.GetValueOrDefault((pair.Key.To, pair.Key.From))));
        return links.Find(link => counts.ContainsKey((link.To, link.From))) is { } first
            ? (first, matched, matched == counts.Values.Sum())
            : null;
    }

    public static List<LinkDraft> Infer(List<LinkDraft> links, Table table)
    {
        if (Matched(links) is not var (first, matched, isAll))
        {
            return links;
        }

        if (isAll)
        {
            table.Warn(null, $"every row has another the opposite way, so each is taken as one direction of a link; {Cure}");
            return links.ConvertAll(link => link with { OneWay = true });
        }

        var found = $"{matched} of {links.Count} rows have another the opposite way, as this one does";
        if (2 * matched > links.Count)
        {
            table.Faults.Add(first.Line, $"{found}, so rows could be directions or parallel links; {Cure}");
        }
        else
        {
            table.Warn(first.Line, $"{found}; they are taken as parallel links, each with both directions; {Cure}");
        }

        return links;
    }
}
