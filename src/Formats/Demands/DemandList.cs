namespace SwanOrleans.Formats;

/// <summary>Reads a table that has a demand on each row.</summary>
internal sealed class DemandList(Table table, Header header, DemandSeries series)
{
    private static readonly Column Source = Column.OfSites("source", "src", "from", "origin", "ingress");
    private static readonly Column Destination = Column.OfSites("destination", "dst", "dest", "to", "target", "egress");
    private static readonly Column Class = new("class", "trafficClass", "priority", "qos", "cos");
    private static readonly Column Service = new("service", "application", "app");
    private static readonly Column Weight = new("weight") { Kind = ValueKinds.Weight };
    private static readonly Column Peak = new("peak", "peakRate") { Kind = ValueKinds.Rate };
    private static readonly Column Splittable = new("splittable");
    private static readonly Column Time = new("time", "timestamp", "dateTime", "epoch") { Suffixes = ["UTC", "GMT"] };
    private static readonly Column Date = new("date", "day") { Suffixes = ["UTC", "GMT"] };

    private static readonly Column Rate =
        new("rate", "demand", "traffic", "bandwidth", "bw", "throughput", "value") { Required = true, Kind = ValueKinds.Rate };

    private readonly HashSet<string> _services = [];
    private readonly FaultList _faults = table.Faults;
    private readonly Field _source = header[Source];
    private readonly Field _destination = header[Destination];
    private readonly Field _rate = header[Rate];
    private readonly Field _class = header[Class];
    private readonly Field _service = header[Service];
    private readonly Field _splittable = header[Splittable];
    private readonly NumberColumn _rates = header.Numbers(Rate);
    private readonly NumberColumn _weights = header.Numbers(Weight);
    private readonly NumberColumn _peaks = header.Numbers(Peak);
    private readonly TimeColumn _times = new(table, header[Date], header[Time]);

    public static Column[] Columns { get; } =
    [
        Source, Destination, Rate, Class, Service, Weight, Peak, Splittable, Time, Date, Column.Unit,
        new("timeZone", "tz") { Refusal = "write an offset in each time, such as 2024-03-01T14:30+01:00" },
        new("interval", "period", "slot", "step", "hour", "minute", "week", "month", "year")
        {
            Refusal = "give each interval a date and time in a 'time' column, or remove this one to add the rows up",
        },
    ];

    public static void Read(Table table, DemandSeries series)
    {
        if (new Header(table, Columns) is { IsSound: true } header)
        {
            new DemandList(table, header, series).ReadRows();
        }
    }

    private void ReadRows()
    {
        foreach (var row in header.Rows(_source, _destination))
        {
            var time = _times.Read(row);
            if (time is { } alone && row[_source.Index].IsEmpty && row[_destination.Index].IsEmpty && row[_rate.Index].IsEmpty)
            {
                series.AddTime(alone);
            }
            else
            {
                ReadDemand(row, time);
            }
        }
    }

    private void ReadDemand(TableRow row, DateTimeOffset? time)
    {
        var (source, destination) = (Site(row, _source), Site(row, _destination));
        var rateMbps = _rate.IsMissingFrom(row, _faults) ? null : _rates.Read(row);
        var demand = new DemandRow(row.Line, source ?? "", destination ?? "", rateMbps ?? 0)
        {
            Time = time,
            Class = _class.Read(row, ValueKinds.Class, _faults),
            Service = ServiceOf(row),
            Weight = _weights.Read(row),
            PeakMbps = _peaks.Read(row),
            Splittable = _splittable.Read(row, ValueKinds.Flag, _faults),
        };
        if (source is not null && destination is not null && rateMbps is not null)
        {
            series.Add(demand);
        }
    }

    private string? Site(TableRow row, Field field) =>
        field.IsMissingFrom(row, _faults) ? null : series.FindSite(row[field.Index], row.Line);

    private string? ServiceOf(TableRow row)
    {
        if (FormulaGuard.Remove(row[_service.Index]) is not [_, ..] cell)
        {
            return null;
        }

        if (!_services.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var service))
        {
            _services.Add(service = cell.ToString());
            if (service.Any(char.IsControl))
            {
                _faults.Add(row.Line, $"the service {Printable.Quote(cell)} has a control character; remove it");
            }
        }

        return service;
    }
}
