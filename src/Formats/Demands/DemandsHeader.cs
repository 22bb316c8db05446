namespace SwanOrleans.Formats;

internal enum DemandColumn
{
    Source,
    Destination,
    Rate,
    Class,
    Service,
    Weight,
    Peak,
    Splittable,
    Time,

    /// <summary>For the file's human readers.</summary>
    Comment,
}

/// <summary>The line of a demands file that names its columns, and the separator that it shows.</summary>
/// <param name="Offset">Where the line begins in the text.</param>
/// <param name="Columns">Null for a column that is unknown or has no name.</param>
/// <param name="Unnamed">The columns that have no name. A spreadsheet leaves such empty ones behind.</param>
internal sealed record DemandsHeader(int Line, int Offset, char Separator, DemandColumn?[] Columns, int[] Unnamed)
{
    private const int MostLinesAbove = 20;
    private const int MostCells = 1000;
    private const string Separators = ",;\t|";

    private static readonly string[] Names = [.. Enum.GetNames<DemandColumn>().Select(name => name.ToLowerInvariant())];

    public static string NameOf(DemandColumn column) => Names[(int)column];

    /// <summary>Finds the first line that names two known columns. Whatever is above it is a title.</summary>
    public static DemandsHeader? Find(string text, FaultList faults)
    {
        var offset = 0;
        for (var line = 1; line <= MostLinesAbove + 1 && offset < text.Length; line++)
        {
            var length = text.AsSpan(offset).IndexOfAny('\r', '\n') is >= 0 and var end ? end : text.Length - offset;
            var content = text.Substring(offset, length);
            foreach (var separator in Separators)
            {
                var cells = Array.ConvertAll(content.Split(separator, MostCells), cell => cell.Trim().Trim('"').Trim());
                if (!content.StartsWith('#') && cells.Count(cell => Recognize(cell) is not null) >= 2)
                {
                    var unnamed = Enumerable.Range(0, cells.Length).Where(i => cells[i] == "");
                    return new DemandsHeader(line, offset, separator, ReadColumns(cells, line, faults), [.. unnamed]);
                }
            }

            offset += length + (text.AsSpan(offset + length).StartsWith("\r\n") ? 2 : 1);
        }

        faults.Add(1, "no header; begin the file with the names of its columns, such as source,destination,rate");
        return null;
    }

    private static DemandColumn?[] ReadColumns(string[] cells, int line, FaultList faults)
    {
        var columns = Array.ConvertAll(cells, Recognize);
        for (var i = 0; i < cells.Length; i++)
        {
            if (columns[i] is null && cells[i] != "")
            {
                faults.AddUnknown(line, "column", cells[i], Names, $"the columns are {string.Join(", ", Names)}");
            }
            else if (columns[i] is { } column && Array.IndexOf(columns, column) < i)
            {
                faults.Add(line, $"{Printable.Quote(cells[i])} is a second {NameOf(column)} column; keep one");
            }
        }

        foreach (var column in (ReadOnlySpan<DemandColumn>)[DemandColumn.Source, DemandColumn.Destination, DemandColumn.Rate])
        {
            if (!columns.Contains(column))
            {
                faults.Add(line, $"the header has no '{NameOf(column)}' column; add it");
            }
        }

        return columns;
    }

    private static DemandColumn? Recognize(string cell) => cell.ToLowerInvariant() switch
    {
        "src" or "from" => DemandColumn.Source,
        "dst" or "to" => DemandColumn.Destination,
        "comments" or "note" or "notes" or "remarks" or "description" => DemandColumn.Comment,
        var name => Array.IndexOf(Names, name) is >= 0 and var index ? (DemandColumn)index : null,
    };
}
