namespace SwanOrleans.Formats;

/// <summary>Gathers the sites that a table of links names. Names that differ only in case or spacing are one site.</summary>
internal sealed class LinkEnds(Table table)
{
    private readonly OrderedDictionary<string, (string Name, int Line)> _sites = [];
    private bool _variantTold;

    /// <summary>The site as it was first spelled.</summary>
    public string Read(TableRow row, Field field)
    {
        if (field.IsMissingFrom(row, table.Faults))
        {
            return "";
        }

        var name = FormulaGuard.Remove(row[field.Index]).ToString();
        var key = LooseNames.Fold(name);
        _sites.TryAdd(key, (name, row.Line));
        var first = _sites[key];
        if (first.Name != name && !_variantTold)
        {
            var known = $"the {Printable.Quote(first.Name)} of line {first.Line}";
            table.Warn(row.Line, $"took {Printable.Quote(name)} for {known}, and any like it");
            _variantTold = true;
        }

        return first.Name;
    }

    public List<SiteDraft> ToSites()
    {
        // Without the system's Unicode tables an accent cannot be joined to its letter, so one site could pass for two.
        var joined = _sites.Values.Select(site => site.Name).Where(name => !HasLooseAccent(name)).ToLookup(Outline);
        foreach (var (name, line) in _sites.Values.Where(site => HasLooseAccent(site.Name)))
        {
            if (joined[Outline(name)].FirstOrDefault() is { } other)
            {
                table.Faults.Add(line, $"{Printable.Quote(name)} looks the same as {Printable.Quote(other)}; spell a site one way");
            }
        }

        if (_sites.GroupBy(site => Letters(site.Key), site => site.Value).FirstOrDefault(alike => alike.Count() > 1) is { } pair)
        {
            var names = string.Join(" and ", pair.Take(2).Select(site => Printable.Quote(site.Name)));
            table.Warn(pair.ElementAt(1).Line, $"took {names} for two sites; if they are one, spell it one way");
        }

        return [.. _sites.Values.Select(site => new SiteDraft(site.Line, site.Name, [new SwitchDraft(site.Line, site.Name)], [], null))];
    }

    private static string Letters(string name) => string.Concat(name.Where(c => !char.IsPunctuation(c) && c != ' '));

    private static bool HasLooseAccent(string name) => name.Any(IsAccent);

    private static bool IsAccent(char c) => c is >= '\u0300' and <= '\u036f';

    private static bool IsAccentAt(string name, int index) => index < name.Length && IsAccent(name[index]);

    // The name with one sign for every accented letter, however it is encoded.
    private static string Outline(string name) => string.Concat(name.Index()
        .Where(pair => !IsAccent(pair.Item))
        .Select(pair => char.IsAscii(pair.Item) && !IsAccentAt(name, pair.Index + 1) ? pair.Item : '\0'));
}
