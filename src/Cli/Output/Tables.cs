using System.Globalization;
using Spectre.Console;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Output;

/// <summary>The look that all commands share. Cells are plain text, never markup.</summary>
internal static class Tables
{
    public const int MostRows = 10;

    /// <summary>Draws a table. A heading that begins with <c>&gt;</c> has its column aligned to the right.</summary>
    public static void WriteTable(this Terminal terminal, string[] headings, IEnumerable<string[]> rows)
    {
        if (!terminal.IsScreen)
        {
            WritePlain(terminal.Out, headings, rows);
            return;
        }

        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var heading in headings)
        {
            var column = new TableColumn(new Text(heading.TrimStart('>'), new Style(decoration: Decoration.Bold)));
            table.AddColumn(heading.StartsWith('>') ? column.RightAligned() : column);
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable.Escape(cell))));
        }

        terminal.Console.Write(table);
    }

    /// <summary>Draws a titled table of the first few items, or nothing when there are none.</summary>
    public static void WriteTop<T>(
        this Terminal terminal, string title, string[] headings, IReadOnlyList<T> items, Func<T, string[]> row, bool all)
    {
        if (items.Count == 0)
        {
            return;
        }

        var shown = all ? items.Count : Math.Min(items.Count, MostRows);
        terminal.Out.WriteLine();
        terminal.Out.WriteLine(shown < items.Count ? $"{title} ({shown} of {items.Count:N0}; --all shows every one)" : title);
        terminal.WriteTable(headings, items.Take(shown).Select(row));
    }

    public static string Percent(double fraction) =>
        fraction < 1e6 ? (100 * fraction).ToString("0.0", CultureInfo.InvariantCulture) + "%" : "unbounded";

    public static string Plural(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>For a pipe: a line a row, however long, with spaces between the columns and nothing round them.</summary>
    private static void WritePlain(TextWriter output, string[] headings, IEnumerable<string[]> rows)
    {
        var lines = rows.Prepend([.. headings.Select(heading => heading.TrimStart('>'))])
            .Select(row => row.Select(Printable.Escape).ToArray()).ToList();
        var widths = headings.Select((_, column) => lines.Max(line => line.ElementAtOrDefault(column)?.Length ?? 0)).ToArray();
        foreach (var line in lines)
        {
            output.WriteLine(string.Join("  ", line.Select(Pad)).TrimEnd());
        }

        string Pad(string cell, int column) =>
            headings[column].StartsWith('>') ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
    }
}
