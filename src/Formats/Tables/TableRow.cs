using nietras.SeparatedValues;

namespace SwanOrleans.Formats;

/// <summary>The current row of a table. It moves on, so that no string is made for a row or a cell.</summary>
internal sealed class TableRow : IDisposable
{
    public const int MostCells = 25_000;
    public const int Longest = 1 << 23;

    private const int LongestCell = 1 << 16;

    private readonly SepReader _reader;
    private readonly int _linesAbove;
    private readonly FaultList _faults;
    private int _nextLine;

    /// <summary>Stands before the row that begins at <paramref name="start"/>.</summary>
    public TableRow(string text, TableLine start, FaultList faults)
    {
        var rest = new StringReader(text);
        rest.ReadBlock(new char[start.Offset]);
        (_reader, _linesAbove, _nextLine, _faults) = (Options(start.Separator).From(rest), start.Number - 1, start.Number, faults);
    }

    public static string TooLarge { get; } =
        $"the row is past the limit of {MostCells} cells, {LongestCell} characters a cell or {Longest} in all; look for a stray quote";

    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The row as it is written. Reading a quoted cell rewrites it.</summary>
    public ReadOnlySpan<char> Written => _reader.Current.Span;

    /// <summary>Where the first cell that holds anything is, or -1.</summary>
    public int FirstFilled => NextFilled(0);

    /// <summary>A cell without its quotes and outer spaces. One that the row lacks is empty.</summary>
    public ReadOnlySpan<char> this[int index] => (uint)index < (uint)Count ? _reader.Current[index].Span.Trim() : [];

    public static string[] Split(string line, char separator)
    {
        if (line.AsSpan().Count('"') is var quotes && (quotes == 0 || quotes % 2 == 1))
        {
            return Array.ConvertAll(line.Split(separator), cell => cell.Trim().Trim('"'));
        }

        using var reader = Options(separator).FromText(line);
        return reader.MoveNext() ? Array.ConvertAll(reader.Current[..].ToStringsArray(), cell => cell.Trim()) : [];
    }

    public int NextFilled(int from)
    {
        while (from < Count && this[from].IsEmpty)
        {
            from++;
        }

        return from < Count ? from : -1;
    }

    /// <summary>False at the end, and at a fault after which the rows cannot be told apart.</summary>
    public bool MoveNext()
    {
        try
        {
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            _faults.Add(_nextLine, TooLarge);
            return false;
        }

        var row = _reader.Current;
        (Line, _nextLine, Count) = (_linesAbove + row.LineNumberFrom, _linesAbove + row.LineNumberToExcl, row.ColCount);
        var fault = row.Span.Count('"') % 2 == 1 ? "a quote is never closed; close it" : IsTooLarge(row.Span.Length) ? TooLarge : null;
        if (fault is not null)
        {
            _faults.Add(Line, fault);
        }

        return fault is null;
    }

    public void Dispose() => _reader.Dispose();

    private static SepReaderOptions Options(char separator) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };

    private bool IsTooLarge(int length) => Count > MostCells || length >= Longest || (length > LongestCell && HasLongCell());

    private bool HasLongCell() => Enumerable.Range(0, Count).Any(i => this[i].Length > LongestCell);
}
