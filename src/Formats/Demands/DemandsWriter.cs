using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Writes the list of demands that <see cref="DemandsFile"/> reads.</summary>
public static class DemandsWriter
{
    /// <summary>Writes only the columns that some demand needs. An interval without demands is a row with its time alone.</summary>
    /// <param name="classless">Leaves out the class where all demands are background, so that a mix can divide them later.</param>
    public static void Write(IReadOnlyList<DemandInterval> intervals, TextWriter output, bool classless = false)
    {
        var timed = intervals.Any(interval => interval.Time is not null);
        if (intervals.Count > 1 && intervals.Any(interval => interval.Time is null))
        {
            throw new ArgumentException("Each interval of a series needs a time.", nameof(intervals));
        }

        Column[] all =
        [
            new("source", (csv, demand) => csv.Text(demand.Source)),
            new("destination", (csv, demand) => csv.Text(demand.Destination)),
            new("rate", (csv, demand) => csv.Number(demand.RateMbps)),
            new("class", (csv, demand) => csv.Text(demand.Class.Name()), classless ? one => one.Class != TrafficClass.Background : null),
            new("service", (csv, demand) => csv.Text(demand.Service), demand => demand.Service is not null),
            new("weight", (csv, demand) => csv.Number(demand.Weight), demand => demand.Weight != 1),
            new("peak", (csv, demand) => csv.Number(demand.PeakMbps), demand => demand.PeakMbps is not null),
            new("splittable", (csv, demand) => csv.Flag(demand.Splittable), demand => !demand.Splittable),
        ];
        var columns = Array.FindAll(all, column => column.Needs is not { } needs || intervals.Any(one => one.Demands.Any(needs)));

        var writer = new CsvWriter(output);
        (timed ? writer.Text("time") : writer).Row([.. columns.Select(column => column.Name)]);
        foreach (var (start, demands) in intervals)
        {
            var time = start is { } moment ? Timestamps.Format(moment) : null;
            if (timed && demands.IsEmpty)
            {
                writer.Text(time).Row(new string?[columns.Length]);
            }

            foreach (var demand in demands)
            {
                var row = timed ? writer.Text(time) : writer;
                foreach (var column in columns)
                {
                    column.Write(row, demand);
                }

                row.EndRow();
            }
        }
    }

    /// <param name="Needs">Null for a column that is always written.</param>
    private sealed record Column(string Name, Action<CsvWriter, Demand> Write, Func<Demand, bool>? Needs = null);
}
