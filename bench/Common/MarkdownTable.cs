namespace SwanOrleans.Bench.Common;

/// <summary>A table on standard output. Each row is printed as it comes, so a run that is cut short keeps what it measured.</summary>
internal sealed class MarkdownTable
{
    private readonly int _columns;

    private MarkdownTable(int columns) => _columns = columns;

    public static MarkdownTable Start(string title, params string[] headings)
    {
        Console.WriteLine($"\n### {title}\n");
        var table = new MarkdownTable(headings.Length);
        table.Add(headings);
        Console.WriteLine($"|{string.Concat(headings.Select(_ => "---|"))}");
        return table;
    }

    /// <summary>Cells that are left out at the end stay empty.</summary>
    public void Add(params string[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells.Length, _columns);
        var padded = cells.Concat(Enumerable.Repeat("", _columns - cells.Length));
        Console.WriteLine($"| {string.Join(" | ", padded.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |");
    }
}
