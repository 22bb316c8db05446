namespace SwanOrleans.Formats;

/// <summary>
/// Reads the numbers of a column, or of all the columns of a matrix. The first that can be read only one way settles the decimal
/// mark for the rest. Failing that the table's other columns do, and then its separator.
/// </summary>
internal sealed class NumberColumn
{
    private readonly Table _table;
    private readonly Field _field;
    private readonly int _last;
    private readonly ValueKind<double> _kind;
    private readonly Lazy<Proof?> _own;
    private readonly Lazy<Proof?> _settled;
    private Proof? _seen;
    private char[] _plain = [];
    private bool _doubtTold;

    /// <param name="last">The last of several columns that begin with the field's.</param>
    public NumberColumn(Table table, Field field, ValueKind<double> kind, int? last = null)
    {
        (_table, _field, _kind, _last) = (table, field, kind, last ?? field.Index);
        _own = new(() => _seen ?? FindProof());
        _settled = new(Settle);
        table.Numbers.Add(this);
    }

    /// <summary>Whether a cell is empty, or has only the dash that people write for nothing.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) => !cell.ContainsAnyExcept("-\u2013\u2014");

    public bool IsBlankIn(TableRow row) => IsBlank(row[_field.Index]);

    /// <summary>Null for an empty cell, and for a bad one.</summary>
    public double? Read(TableRow row) => Read(row[_field.Index], row.Line);

    public double? Read(ReadOnlySpan<char> cell, int line)
    {
        if (cell.IsEmpty)
        {
            return null;
        }

        var plain = _field.Unit == "" && (_seen?.Mark == '.' || !cell.ContainsAny('.', ','));
        if (plain && _kind.TryParse(cell, out var value))
        {
            return value;
        }

        var numeral = new Numeral(cell);
        if (MarkOf(numeral, cell, line) is not { } mark)
        {
            return null;
        }

        if (numeral.Fits(mark) && _kind.TryParse(Plain(numeral, mark, cell.Length), out value))
        {
            return value;
        }

        _table.Faults.Add(line, $"{_field.Name} is {Printable.Quote(cell)}; write {_kind.Expected}");
        return null;
    }

    private char? MarkOf(Numeral numeral, ReadOnlySpan<char> cell, int line)
    {
        if (numeral.Proves is { } mark)
        {
            _seen ??= new Proof(mark, line, cell.ToString());
            if (_seen.Mark != mark)
            {
                _table.Faults.Add(line, $"{_field.Name} is {Printable.Quote(cell)}, but {_seen}; write all the numbers one way");
            }

            return _seen.Mark == mark ? mark : null;
        }

        return numeral.IsAmbiguous ? Resolve(cell, line) : '.';
    }

    private char? Resolve(ReadOnlySpan<char> cell, int line)
    {
        // Spreadsheets write semicolons in the countries where 3.000 is three thousand.
        var proof = _settled.Value;
        var mark = proof?.Mark ?? (_table.Start.Separator != ';' && cell.Contains('.') ? '.' : (char?)null);
        if (mark is null && !_doubtTold)
        {
            _table.Faults.Add(
                line,
                $"{_field.Name} is {Printable.Quote(cell)}, and no other number shows whether that is thousands or three decimals; "
                + "remove the thousands separators, or add a fourth decimal");
            _doubtTold = true;
        }
        else if (mark is { } known && !cell.Contains(known) && !_doubtTold)
        {
            _table.Warn(line, $"took {Printable.Quote(cell)} to have a thousands separator, because {proof}");
            _doubtTold = true;
        }

        return mark;
    }

    private Proof? Settle()
    {
        if (_own.Value is { } own)
        {
            return own;
        }

        var others = _table.Numbers.Select(other => other._own.Value).OfType<Proof>().DistinctBy(proof => proof.Mark).ToList();
        return others is [var agreed] ? agreed : null;
    }

    private Proof? FindProof()
    {
        foreach (var row in _field.Index < 0 ? [] : _table.LookAhead())
        {
            for (var i = _field.Index; i <= _last; i++)
            {
                if (new Numeral(row[i]).Proves is { } mark)
                {
                    return new Proof(mark, row.Line, row[i].ToString());
                }
            }
        }

        return null;
    }

    private ReadOnlySpan<char> Plain(Numeral numeral, char mark, int longest)
    {
        var unit = numeral.HasUnit ? "" : _field.Unit;
        if (_plain.Length < longest + unit.Length)
        {
            _plain = new char[2 * (longest + unit.Length)];
        }

        var length = numeral.WritePlain(mark, _plain);
        unit.CopyTo(_plain.AsSpan(length));
        return _plain.AsSpan(0, length + unit.Length);
    }

    private sealed record Proof(char Mark, int Line, string Cell)
    {
        public override string ToString() => $"{Printable.Quote(Cell)} on line {Line} shows decimal {(Mark == ',' ? "commas" : "points")}";
    }
}
