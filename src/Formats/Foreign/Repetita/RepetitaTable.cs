namespace SwanOrleans.Formats;

/// <summary>One table of a REPETITA file: its name with a count of rows, its header, and the row in hand.</summary>
internal sealed class RepetitaTable
{
    private readonly int _titleLine;
    private readonly int? _declared;
    private readonly Findings _findings;
    private string[] _columns;
    private string[] _cells = [];
    private int _line;
    private int _rows;

    private RepetitaTable(int line, string name, int? declared, string[] columns, Findings findings) =>
        (_titleLine, Name, _declared, _columns, _findings) = (line, name, declared, columns, findings);

    /// <summary>NODES, EDGES or DEMANDS.</summary>
    public string Name { get; }

    public string? this[string column] => Array.IndexOf(_columns, column) is >= 0 and var index ? _cells[index] : null;

    /// <summary>Null for a line that is not the title of a table.</summary>
    public static RepetitaTable? Begin(int line, string[] words, Findings findings)
    {
        var name = words.Length is 1 or 2 ? words[0].ToUpperInvariant() : "";
        string[]? columns = name switch
        {
            "NODES" => ["label", "x", "y"],
            "EDGES" => ["label", "src", "dest", "weight", "bw", "delay"],
            "DEMANDS" => ["label", "src", "dest", "bw"],
            _ => null,
        };
        var declared = columns is not null && words is [_, var count]
            ? (int?)ValueKinds.Whole(0, int.MaxValue).Read(count, $"the count of {name}", line, findings.Faults)
            : null;
        return columns is null ? null : new RepetitaTable(line, name, declared, columns, findings);
    }

    /// <summary>False for the header, and for a row that does not fit it.</summary>
    public bool Take(int line, string[] words)
    {
        var isFirst = _line == 0;
        _line = line;
        if (isFirst && words[0].Equals("label", StringComparison.OrdinalIgnoreCase) && !Units.TryParseNumber(words[^1], out _))
        {
            ReadHeader(words);
            return false;
        }

        // Only in NODES can the words be told apart where a label has spaces.
        _rows++;
        var extra = words.Length - _columns.Length;
        _cells = Name == "NODES" && extra > 0 ? [string.Join(' ', words[..(extra + 1)]), .. words[(extra + 1)..]] : words;
        if (_cells.Length != _columns.Length)
        {
            var row = Printable.Quote(string.Join(' ', words));
            _findings.Faults.Add(line, $"{row} is no row of {Name}; write {string.Join(' ', _columns)}");
        }

        return _cells.Length == _columns.Length;
    }

    public T? Get<T>(string column, ValueKind<T> kind)
        where T : struct => this[column] is { } text ? kind.Read(text, column, _line, _findings.Faults) : null;

    public void CheckCount()
    {
        if (_rows < _declared)
        {
            _findings.Faults.Add(_titleLine, $"{Name} declares {_declared} rows but has {_rows}; mend the count, or get the whole file");
        }
        else if (_rows > _declared)
        {
            _findings.Warn(_titleLine, $"{Name} declares {_declared} rows but has {_rows}; all are read");
        }
    }

    private void ReadHeader(string[] words)
    {
        string[] needed = Name switch { "EDGES" => ["src", "dest"], "DEMANDS" => ["src", "dest", "bw"], _ => [] };
        var columns = Array.ConvertAll(words, word => word.ToLowerInvariant() is not "dst" and var column ? column : "dest");
        if (needed.Except(columns).FirstOrDefault() is { } missing)
        {
            throw _findings.Fatal(_line, $"the header of {Name} has no column {missing}; write {string.Join(' ', _columns)}");
        }

        _columns = columns;
    }
}
