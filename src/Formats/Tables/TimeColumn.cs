namespace SwanOrleans.Formats;

/// <summary>Reads the times of a table, from one column or from a date and a time of day. Day and month keep one order.</summary>
internal sealed class TimeColumn
{
    private readonly Dictionary<string, DateTimeOffset> _known = [];
    private readonly Table _table;
    private readonly Field _date;
    private readonly Field _time;
    private readonly Lazy<(bool DayFirst, int Line)?> _order;
    private bool _doubtTold;

    public TimeColumn(Table table, Field date, Field time)
    {
        (_table, _date, _time) = (table, date, time);
        _order = new(FindOrder);
    }

    /// <summary>Null where the table has no times, and for a bad one.</summary>
    public DateTimeOffset? Read(TableRow row)
    {
        if (_date.IsMissingFrom(row, _table.Faults) || _time.IsMissingFrom(row, _table.Faults) || TextOf(row) is not [_, ..] text)
        {
            return null;
        }

        if (_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var time))
        {
            return time;
        }

        // Past that, the file is refused whatever its other dates are.
        if (_doubtTold)
        {
            return null;
        }

        var needsOrder = DateSpelling.Of(text) is { NeedsOrder: true };
        var order = needsOrder ? _order.Value : null;
        if (Timestamps.TryParse(text, order?.DayFirst, out time))
        {
            return _known[text.ToString()] = time;
        }

        _doubtTold = needsOrder && order is null && Timestamps.TryParse(text, true, out _);
        var reason = _doubtTold ? ", and no date shows whether the day or the month comes first"
            : order is var (dayFirst, line) && Timestamps.TryParse(text, !dayFirst, out _)
                ? $", but line {line} has the {(dayFirst ? "day" : "month")} first"
                : "";
        _table.Faults.Add(row.Line, $"time is {Printable.Quote(text)}{reason}; write {ValueKinds.Time.Expected}");
        return null;
    }

    private ReadOnlySpan<char> TextOf(TableRow row) =>
        _date.Index < 0 ? row[_time.Index] : _time.Index < 0 ? row[_date.Index] : $"{row[_date.Index]} {row[_time.Index]}";

    private (bool, int)? FindOrder()
    {
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var row in _table.LookAhead())
        {
            if (seen.Add(TextOf(row)) && DateSpelling.Of(TextOf(row))?.ShowsDayFirst is { } dayFirst)
            {
                return (dayFirst, row.Line);
            }
        }

        return null;
    }
}
