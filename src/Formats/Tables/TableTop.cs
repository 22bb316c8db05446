using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>One way to divide a line near the top of a table into cells.</summary>
/// <param name="Offset">Where the line begins in the text.</param>
internal sealed record TableLine(int Number, int Offset, char Separator, string[] Cells)
{
    /// <summary>The cells up to the last that is filled.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;
}

/// <summary>The first lines of a text, among which a header is sought. Whatever is above the header is a title.</summary>
internal sealed partial class TableTop
{
    private const int MostLinesAbove = 20;
    private const int MostLines = 1000;
    private const int MostBreaksInHeader = 8;
    private const string Separators = ",;\t|";

    private readonly List<TableLine> _lines = [];
    private int? _oversize;

    public TableTop(string text)
    {
        Text = text;
        var (offset, filled) = (0, 0);
        for (var number = 1; number <= MostLines && filled <= MostLinesAbove && offset < text.Length && _oversize is null; number++)
        {
            var end = EndOfLine(offset);
            if (!text.AsSpan(offset..end).IsWhiteSpace())
            {
                filled++;
                Divide(number, offset, EndOfRow(offset, end));
            }

            offset = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }
    }

    public string Text { get; }

    /// <summary>From the top down, each line once for every separator that it holds. Comments are left out.</summary>
    public IReadOnlyList<TableLine> Lines => _lines;

    /// <summary>The first unit of rate that a text mentions, such as the Gbps of "Traffic in Gbps".</summary>
    public static string? RateUnitIn(string text) => RateUnit().Match(text) is { Success: true } match ? match.Value : null;

    /// <summary>What is above the line, but for Excel's <c>sep=</c> line and empty rows.</summary>
    public string TitleAbove(TableLine line) => SeparatorHint().Replace(Text[..line.Offset], "").Trim([.. Separators, .. "\" \r\n"]).Trim();

    public void RefuseWithoutHeader(string cure, FaultList faults) =>
        faults.Add(_oversize ?? 1, _oversize is null ? $"no header; {cure}" : TableRow.TooLarge);

    [GeneratedRegex(@"^""?sep=.", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorHint();

    [GeneratedRegex("(?<![a-z])([kmgt]?(bps|(b|bits?|bytes?)/s(ec)?)|[kmgt](b|bits?|bytes?))(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex RateUnit();

    private int EndOfLine(int offset) => Text.AsSpan(offset).IndexOfAny('\r', '\n') is >= 0 and var length ? offset + length : Text.Length;

    // A spreadsheet quotes a column's name that has a line break. A quote that is not soon closed belongs to a title.
    private int EndOfRow(int offset, int endOfLine)
    {
        var (end, quotes) = (endOfLine, Text.AsSpan(offset..endOfLine).Count('"'));
        for (var breaks = 0; quotes % 2 == 1 && breaks < MostBreaksInHeader && end < Text.Length; breaks++)
        {
            var start = end + 1;
            end = EndOfLine(start);
            quotes += Text.AsSpan(start..end).Count('"');
        }

        return quotes % 2 == 0 ? end : endOfLine;
    }

    private void Divide(int number, int offset, int end)
    {
        var content = Text.AsSpan(offset..end);
        foreach (var separator in Separators)
        {
            var count = content.Count(separator);
            if (count >= TableRow.MostCells || content.Length >= TableRow.Longest)
            {
                _oversize = number;
            }
            else if (count > 0 && (content[0] != '#' || content[1] == separator))
            {
                _lines.Add(new TableLine(number, offset, separator, TableRow.Split(content.ToString(), separator)));
            }
        }
    }
}
