using System.Buffers;
using System.Globalization;

namespace SwanOrleans.Formats;

/// <summary>Writes CSV that is safe to open in a spreadsheet, a cell at a time. Rows end in the output's own new line.</summary>
/// <remarks>Sep's writer is not used, because it cannot be told which cells to quote.</remarks>
public sealed class CsvWriter(TextWriter output)
{
    // Some spreadsheets also split at a semicolon or a tab.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private bool _inRow;

    /// <summary>A text as a cell, always in quotes. Null is an empty cell.</summary>
    public static string Quoted(string? text) =>
        text is null ? "" : $"\"{FormulaGuard.Add(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Writes a whole row of texts, such as the header.</summary>
    public void Row(params ReadOnlySpan<string?> texts)
    {
        foreach (var text in texts)
        {
            Text(text);
        }

        EndRow();
    }

    /// <summary>A text that a spreadsheet would run as a formula gets an apostrophe before it. Null is an empty cell.</summary>
    public CsvWriter Text(string? text) => Cell(
        text is null ? ""
        : text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length ? Quoted(text)
        : FormulaGuard.Add(text));

    /// <param name="format">By default, the fewest digits that read back as the same number.</param>
    public CsvWriter Number(double? value, string? format = null) => Cell(value?.ToString(format, CultureInfo.InvariantCulture) ?? "");

    public CsvWriter Flag(bool value) => Cell(value ? "true" : "false");

    public void EndRow()
    {
        output.WriteLine();
        _inRow = false;
    }

    private CsvWriter Cell(string cell)
    {
        if (_inRow)
        {
            output.Write(',');
        }

        output.Write(cell);
        _inRow = true;
        return this;
    }
}
