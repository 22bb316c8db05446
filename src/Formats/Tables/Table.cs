namespace SwanOrleans.Formats;

/// <summary>The rows of a table, for every reader of one.</summary>
/// <param name="start">The header, or the first row of a table that has none.</param>
internal sealed class Table(TableTop top, TableLine start, bool hasHeader, Findings findings)
{
    public const int MostRows = 50_000_000;

    private static readonly HashSet<string> Totals =
        new(["total", "totals", "sum", "subtotal", "grand total", "all"], StringComparer.OrdinalIgnoreCase);

    public TableLine Start => start;

    public FaultList Faults => findings.Faults;

    /// <summary>Its columns of numbers, which learn the decimal mark from each other.</summary>
    public List<NumberColumn> Numbers { get; } = [];

    public static bool IsTotal(ReadOnlySpan<char> cell) => Totals.GetAlternateLookup<ReadOnlySpan<char>>().Contains(cell.TrimEnd(':'));

    public void Warn(int? line, string message) => findings.Warn(line, message);

    /// <summary>The rows that hold anything, to be read once. A value outside the <paramref name="named"/> columns is a fault.</summary>
    public IEnumerable<TableRow> Rows(bool[] named)
    {
        if (top.Text.Length > MostRows && Math.Max(top.Text.AsSpan().Count('\n'), top.Text.AsSpan().Count('\r')) > MostRows)
        {
            Faults.Add(null, $"the table has more than the limit of {MostRows} lines; divide it");
            return [];
        }

        if (top.TitleAbove(start) is not "" and var title)
        {
            var unit = TableTop.RateUnitIn(title) is { } stated ? $", and its {Printable.Quote(stated)}: a unit belongs in the header" : "";
            Warn(start.Number, $"passed over the text above this {(hasHeader ? "header" : "row")}{unit}");
        }

        var firstNamed = Array.IndexOf(named, true);
        return Scan(Faults).Where(row => IsWithin(row, named, firstNamed));
    }

    /// <summary>The same rows without any faults, to see what a whole column shows.</summary>
    public IEnumerable<TableRow> LookAhead() => Scan(new FaultList(""));

    private IEnumerable<TableRow> Scan(FaultList found)
    {
        using var row = new TableRow(top.Text, start, found);
        var header = hasHeader && row.MoveNext() ? row.Written.ToString() : null;
        var width = start.Width;
        while ((header is not null || !hasHeader) && row.MoveNext())
        {
            // Files that were joined repeat their header.
            var repeated = header is not null && row.Written.TrimStart('\uFEFF').SequenceEqual(header);
            if (!repeated && row.FirstFilled >= 0 && !(row.Count < width && row[0] is ['#', ..] or "```"))
            {
                yield return row;
            }
        }
    }

    private bool IsWithin(TableRow row, bool[] named, int firstNamed)
    {
        for (var i = 0; i < row.Count; i++)
        {
            // Data frames number their rows in a first column with no name. A longer number there might be a time.
            if (!(i < named.Length && named[i])
                && row[i] is { IsEmpty: false } cell
                && !(i < firstNamed && cell.Length < 8 && Numeral.IsDigits(cell)))
            {
                Faults.Add(row.Line, $"{Printable.Quote(cell)} is in no named column; name it, or quote a value that holds the separator");
                return false;
            }
        }

        return true;
    }
}
