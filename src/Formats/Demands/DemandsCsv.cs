using nietras.SeparatedValues;

namespace SwanOrleans.Formats;

/// <summary>Reads the rows of a demands file, making no string for a cell.</summary>
internal sealed class DemandsCsv(DemandsHeader header, DemandSeries series, FaultList faults)
{
    private readonly int[] _indexes = [.. Enum.GetValues<DemandColumn>().Select(column => Array.IndexOf(header.Columns, column))];
    private readonly int _width = Array.FindLastIndex(header.Columns, column => column is not null) + 1;
    private readonly HashSet<string> _services = [];
    private (string Text, DateTimeOffset? Value) _lastTime = ("", null);
    private ValueKind<double> _rate = ValueKinds.Rate;
    private ValueKind<double> _weight = ValueKinds.Weight;
    private int _line;

    public static void Read(string text, DemandSeries series, FaultList faults)
    {
        if (DemandsHeader.Find(text, faults) is not { } header)
        {
            return;
        }

        if (!text.AsSpan(0, header.Offset).IsWhiteSpace())
        {
            series.Warn(header.Line, "passed over the text above this header");
        }

        new DemandsCsv(header, series, faults).ReadRows(header.Offset == 0 ? text : text[header.Offset..]);
    }

    private void ReadRows(string text)
    {
        try
        {
            SettleDecimalMark(text);
            using var reader = OpenAfterHeader(text);
            while (Advance(reader))
            {
                if (HasDemand(reader.Current))
                {
                    ReadRow(reader.Current);
                }
            }
        }
        catch (NotSupportedException)
        {
            faults.Add(_line + 1, "a row is too long to read; look for a quote that is never closed");
        }
    }

    private SepReader OpenAfterHeader(string text)
    {
        var options = new SepReaderOptions(new Sep(header.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var reader = options.FromText(text);
        Advance(reader);
        return reader;
    }

    private bool Advance(SepReader reader)
    {
        var more = reader.MoveNext();
        _line = more ? header.Line + reader.Current.LineNumberFrom - 1 : _line;
        return more;
    }

    private void SettleDecimalMark(string text)
    {
        if (header.Separator != ',' && text.Contains(',') && FindProof(text, ',') is { } line)
        {
            (_rate, _weight) = (DecimalMark.WithComma(_rate, line), DecimalMark.WithComma(_weight, line));
        }
        else if (header.Separator == ';' && FindProof(text, '.') is null)
        {
            // Spreadsheets write semicolons in the countries where 3.000 is three thousand.
            (_rate, _weight) = (DecimalMark.Unproven(_rate), DecimalMark.Unproven(_weight));
        }
    }

    private int? FindProof(string text, char mark)
    {
        using var reader = OpenAfterHeader(text);
        while (Advance(reader))
        {
            foreach (var column in (ReadOnlySpan<DemandColumn>)[DemandColumn.Rate, DemandColumn.Peak, DemandColumn.Weight])
            {
                if (DecimalMark.Proves(Cell(reader.Current, column), mark))
                {
                    return _line;
                }
            }
        }

        return null;
    }

    private bool HasDemand(SepReader.Row row)
    {
        if (row.Span.Count('"') % 2 == 1)
        {
            faults.Add(_line, "a quote is never closed; close it");
            return false;
        }

        var filled = false;
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim();
            filled |= !cell.IsEmpty;
            if (i == 0 && cell is ['#', ..] && row.ColCount < _width)
            {
                return false;
            }

            if (!cell.IsEmpty && (i >= header.Columns.Length || header.Unnamed.Contains(i)))
            {
                faults.Add(_line, $"{Printable.Quote(cell)} is in no named column; name it, or quote a value that holds the separator");
                return false;
            }
        }

        return filled;
    }

    private void ReadRow(SepReader.Row row)
    {
        if (Cell(row, DemandColumn.Time) is { IsEmpty: false } alone && row.Span.Trim(header.Separator).SequenceEqual(alone))
        {
            series.AddTime(Time(alone) ?? default);
            return;
        }

        var before = faults.Count;
        var demand = new DemandRow(
            _line,
            Site(row, DemandColumn.Source),
            Site(row, DemandColumn.Destination),
            Required(row, DemandColumn.Rate).IsEmpty ? 0 : Value(row, DemandColumn.Rate, _rate) ?? 0)
        {
            Time = Time(Required(row, DemandColumn.Time)),
            Class = Value(row, DemandColumn.Class, ValueKinds.Class),
            Service = Service(FormulaGuard.Remove(Cell(row, DemandColumn.Service))),
            Weight = Value(row, DemandColumn.Weight, _weight),
            PeakMbps = Value(row, DemandColumn.Peak, _rate),
            Splittable = Value(row, DemandColumn.Splittable, ValueKinds.Flag),
        };
        if (faults.Count == before)
        {
            series.Add(demand);
        }
    }

    private ReadOnlySpan<char> Cell(SepReader.Row row, DemandColumn column) =>
        _indexes[(int)column] is >= 0 and var index && index < row.ColCount ? row[index].Span.Trim() : [];

    private ReadOnlySpan<char> Required(SepReader.Row row, DemandColumn column)
    {
        var cell = Cell(row, column);
        if (cell.IsEmpty && _indexes[(int)column] >= 0)
        {
            faults.Add(_line, $"the row has no {DemandsHeader.NameOf(column)}; fill it in");
        }

        return cell;
    }

    private T? Value<T>(SepReader.Row row, DemandColumn column, ValueKind<T> kind)
        where T : struct =>
        Cell(row, column) is { IsEmpty: false } cell ? kind.Read(cell, DemandsHeader.NameOf(column), _line, faults) : null;

    private string Site(SepReader.Row row, DemandColumn column) =>
        (Required(row, column) is { IsEmpty: false } name ? series.FindSite(name, _line) : null) ?? "";

    private DateTimeOffset? Time(ReadOnlySpan<char> cell)
    {
        if (!cell.IsEmpty && !(_lastTime.Value is not null && cell.SequenceEqual(_lastTime.Text)))
        {
            _lastTime = (cell.ToString(), ValueKinds.Time.Read(cell, "time", _line, faults));
        }

        return _lastTime.Value;
    }

    private string? Service(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
        {
            return null;
        }

        if (!_services.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var service))
        {
            _services.Add(service = cell.ToString());
            if (service.Any(char.IsControl))
            {
                faults.Add(_line, $"the service {Printable.Quote(cell)} has a control character; remove it");
            }
        }

        return service;
    }
}
