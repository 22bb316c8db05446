namespace SwanOrleans.Formats;

/// <summary>The line of a table that names its columns, matched with those that a reader knows.</summary>
internal sealed class Header
{
    private const int MostUnknownListed = 10;

    private readonly Dictionary<Column, Field> _fields = [];
    private readonly List<int> _unread = [];
    private readonly Table _table;

    /// <summary>Lists what is wrong with the header among the table's faults.</summary>
    public Header(Table table, Column[] columns)
    {
        _table = table;
        var unknown = new List<string>();
        foreach (var (index, cell) in table.Start.Cells.Index().Where(pair => pair.Item != ""))
        {
            if (columns.FirstOrDefault(column => column.Match(cell) is not null) is not { } column)
            {
                _unread.Add(index);
                unknown.AddRange(Column.Comment.Match(cell) is null ? [cell] : []);
            }
            else if (column.Refusal is { } refusal)
            {
                Refuse($"the column {Printable.Quote(cell)} cannot be read; {refusal}");
            }
            else if (!_fields.TryAdd(column, new Field(column.Name, index, column.Match(cell)!)))
            {
                Refuse($"{Printable.Quote(cell)} is a second {column.Name} column; keep one");
            }
        }

        var absent = columns.Where(column => column.Refusal is null && !_fields.ContainsKey(column)).ToList();
        unknown.RemoveAll(cell => RefuseNearMiss(cell, absent));
        foreach (var column in absent.Where(column => column.Required))
        {
            Refuse($"the header has no '{column.Name}' column; add it");
        }

        if (unknown.Count > 0)
        {
            var names = string.Join(", ", unknown.Take(MostUnknownListed).Select(cell => Printable.Quote(cell)));
            var more = unknown.Count > MostUnknownListed ? $" and {unknown.Count - MostUnknownListed} more" : "";
            table.Warn(table.Start.Number, $"passed over the unknown column{(unknown.Count > 1 ? "s" : "")} {names}{more}");
        }
    }

    public bool IsSound { get; private set; } = true;

    public Field this[Column column] => _fields.GetValueOrDefault(column) ?? new Field(column.Name, -1);

    /// <summary>The first line that names every required column.</summary>
    public static TableLine? Find(TableTop top, Column[] columns) =>
        top.Lines.FirstOrDefault(line => columns.All(column => !column.Required || Names(line, column)));

    /// <summary>The first line that was probably meant as a header, so that its faults can be named.</summary>
    public static TableLine? FindIncomplete(TableTop top, Column[] columns) =>
        top.Lines.FirstOrDefault(line => columns.Count(column => Names(line, column)) >= 2);

    public NumberColumn Numbers(Column column) => new(_table, this[column], column.Kind!);

    /// <summary>The rows from one site to another. A row of totals is left out, with a warning.</summary>
    public IEnumerable<TableRow> Rows(Field from, Field to)
    {
        var afterNumbers = _unread.FindAll(index => _fields.Any(pair => pair.Key.Kind is not null && pair.Value.Index == index - 1));
        var totals = 0;
        foreach (var row in _table.Rows(Array.ConvertAll(_table.Start.Cells, cell => cell != "")))
        {
            if ((row[from.Index].IsEmpty || row[to.Index].IsEmpty) && HasTotal(row))
            {
                if (totals++ == 0)
                {
                    _table.Warn(row.Line, "passed over this row of totals, and any others");
                }
            }
            else if (!HasSplitNumber(row, afterNumbers))
            {
                yield return row;
            }
        }
    }

    private static bool Names(TableLine line, Column column) => line.Cells.Any(cell => column.Match(cell) is not null);

    private static bool HasTotal(TableRow row) => Enumerable.Range(0, row.Count).Any(i => Table.IsTotal(row[i]));

    // The 250 of an unquoted 1,250 would vanish into a column that nobody reads.
    private bool HasSplitNumber(TableRow row, List<int> afterNumbers)
    {
        if (_table.Start.Separator == ',' && row.Count > _table.Start.Cells.Length)
        {
            foreach (var i in afterNumbers)
            {
                if (row[i] is [>= '0' and <= '9', ..] && Units.TryParseNumber(row[i], out _))
                {
                    _table.Faults.Add(row.Line, $"the row has too many cells; if '{row[i - 1]},{row[i]}' is one number, quote it");
                    return true;
                }
            }
        }

        return false;
    }

    // A column that nearly names one that is absent is a slip, and the default would silently take its place.
    private bool RefuseNearMiss(string cell, List<Column> absent)
    {
        var column = absent.Find(column => column.Qualifier(cell) is not null && (column.Kind is not null || column.Suffixes is [_, ..]));
        if (column is not null)
        {
            var cure = column.Kind is null ? $"write '{column.Name}' alone" : "write a unit there, or nothing";
            Refuse($"the column {Printable.Quote(cell)} has {Printable.Quote(column.Qualifier(cell))} after its name; {cure}");
        }
        else if (Spelling.Nearest(cell, absent.Select(column => column.Name)) is { } near)
        {
            column = absent.Find(column => column.Name == near);
            Refuse($"unknown column {Printable.Quote(cell)}; did you mean '{near}'?");
        }

        return column is not null && absent.Remove(column);
    }

    private void Refuse(string message)
    {
        _table.Faults.Add(_table.Start.Number, message);
        IsSound = false;
    }
}
