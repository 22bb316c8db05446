namespace SwanOrleans.Formats;

/// <summary>A column that a reader knows, with the names that people give it. Case, spaces and joining marks do not count.</summary>
internal sealed class Column(string name, params string[] otherNames)
{
    private const string Joiners = " \u00a0\t\r\n_-./";
    private const string Opening = "([\uff08,";
    private const string Closing = ")]\uff09";

    private static readonly string[] Places = ["site", "node", "name", "id", "city", "pop", "router", "dc"];

    private readonly string[] _names = [name, .. otherNames];

    /// <summary>For the file's human readers.</summary>
    public static Column Comment { get; } = new("comment", "comments", "note", "notes", "remark", "remarks", "description");

    public static Column Unit { get; } =
        new("unit", "units") { Refusal = "write the unit after each number, or in the header, such as (Gbps) after the column's name" };

    public string Name => name;

    public bool Required { get; init; }

    /// <summary>For a column of numbers. The header may give any unit that this kind reads.</summary>
    public ValueKind<double>? Kind { get; init; }

    /// <summary>What else may follow the name, such as the UTC of "time (UTC)".</summary>
    public string[] Suffixes { get; init; } = [];

    /// <summary>Why a table with this column is refused. Passing over it would change what the rows mean.</summary>
    public string? Refusal { get; init; }

    /// <summary>A required column of sites. It also answers to names such as "source site" and "src_node".</summary>
    public static Column OfSites(string name, params string[] otherNames) => new(name, otherNames) { Required = true, Suffixes = Places };

    /// <summary>The unit that a header's cell gives this column, which is empty for none. Null if the cell names another column.</summary>
    public string? Match(string cell)
    {
        foreach (var known in _names)
        {
            if (After(cell, known) is not { } rest)
            {
                continue;
            }

            var suffix = Bare(rest);
            if (suffix == "" || Suffixes.Contains(suffix, StringComparer.OrdinalIgnoreCase))
            {
                return "";
            }

            // "delays" is no delay in seconds.
            if (rest.Length > 1 && IsUnit(suffix))
            {
                return suffix;
            }
        }

        return Bare(cell) is { Length: > 1 } alone && IsUnit(alone) ? alone : null;
    }

    /// <summary>What follows one of the names as a word of its own, such as the pps of "rate (pps)".</summary>
    public string? Qualifier(string cell) => _names
        .Select(known => After(cell, known) is [var next, ..] rest && BeginsWord(cell[^(rest.Length + 1)], next) ? Bare(rest) : null)
        .FirstOrDefault(rest => rest is not null);

    private static bool BeginsWord(char last, char next) => !char.IsLetterOrDigit(next) || (char.IsLower(last) && char.IsUpper(next));

    private static string? After(string cell, string known)
    {
        var (at, matched) = (0, 0);
        for (; at < cell.Length && matched < known.Length; at++)
        {
            if (char.ToLowerInvariant(cell[at]) == char.ToLowerInvariant(known[matched]))
            {
                matched++;
            }
            else if (!Joiners.Contains(cell[at]))
            {
                break;
            }
        }

        return matched == known.Length ? cell[at..] : null;
    }

    private static string Bare(string text)
    {
        var bare = text.AsSpan().TrimStart(Joiners + Opening).TrimEnd(Joiners + Closing);
        var hasIn = bare.Length > 3 && bare.StartsWith("in", StringComparison.OrdinalIgnoreCase) && Joiners.Contains(bare[2]);
        return (hasIn ? bare[3..] : bare).ToString();
    }

    private bool IsUnit(string text) =>
        Kind is not null && char.IsLetter(text[0]) && char.IsLetter(text[^1]) && Kind.TryParse($"1 {text}", out _);
}
