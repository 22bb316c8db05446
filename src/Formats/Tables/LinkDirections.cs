namespace SwanOrleans.Formats;

/// <summary>Decides whether the rows of a table are cables or directions. Taking directions for cables would double the capacity.</summary>
internal static class LinkDirections
{
    private const string Cure = "a oneWay column says which is meant";

    public static List<LinkDraft> Infer(List<LinkDraft> links, Table table)
    {
        var counts = links.CountBy(link => (link.From, link.To)).ToDictionary();
        if (links.Find(link => counts.ContainsKey((link.To, link.From))) is not { } first)
        {
            return links;
        }

        var matched = counts.Sum(pair => Math.Min(pair.Value, counts.GetValueOrDefault((pair.Key.To, pair.Key.From))));
        if (matched == links.Count)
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
