using SwanOrleans.Model;

namespace SwanOrleans.Grains.Usage;

/// <param name="Hour">Its start, in UTC.</param>
/// <param name="Service">Null for interactive traffic, and for any other that no service accounts for.</param>
public sealed record UsageRow(DateTimeOffset Hour, string? Service, TrafficClass Class, double AllocatedMegabits, double UsedMegabits);

/// <summary>One service and class over a day, with a figure for each hour.</summary>
internal sealed record UsageLine(string? Service, TrafficClass Class, double[] AllocatedMegabits, double[] UsedMegabits);

/// <summary>The usage of one day, or a part of it.</summary>
internal sealed class UsageSheet
{
    private const int Hours = 24;
    private const int Decimals = 3;

    private readonly Dictionary<(string?, TrafficClass), UsageLine> _lines = [];

    public void Add(string? service, TrafficClass trafficClass, int hour, double allocatedMegabits, double usedMegabits)
    {
        if (!_lines.TryGetValue((service, trafficClass), out var line))
        {
            _lines[(service, trafficClass)] = line = new(service, trafficClass, new double[Hours], new double[Hours]);
        }

        line.AllocatedMegabits[hour] += allocatedMegabits;
        line.UsedMegabits[hour] += usedMegabits;
    }

    public UsageSheet Add(IEnumerable<UsageLine> lines)
    {
        foreach (var line in lines)
        {
            for (var hour = 0; hour < Hours; hour++)
            {
                Add(line.Service, line.Class, hour, line.AllocatedMegabits[hour], line.UsedMegabits[hour]);
            }
        }

        return this;
    }

    /// <summary>A copy, by service and class, to the kilobit.</summary>
    public ImmutableArray<UsageLine> Lines() =>
    [
        .. _lines.Values.OrderBy(line => line.Service, StringComparer.Ordinal).ThenBy(line => line.Class)
            .Select(line => line with { AllocatedMegabits = Rounded(line.AllocatedMegabits), UsedMegabits = Rounded(line.UsedMegabits) }),
    ];

    public IEnumerable<UsageRow> Rows(DateOnly day)
    {
        var lines = Lines();
        return from hour in Enumerable.Range(0, Hours)
               let start = new DateTimeOffset(day, new TimeOnly(hour, 0), TimeSpan.Zero)
               from line in lines
               where line.AllocatedMegabits[hour] + line.UsedMegabits[hour] > 0
               select new UsageRow(start, line.Service, line.Class, line.AllocatedMegabits[hour], line.UsedMegabits[hour]);
    }

    private static double[] Rounded(double[] megabits) => Array.ConvertAll(megabits, figure => Math.Round(figure, Decimals));
}
