using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>What went through a counter between two readings.</summary>
/// <param name="HasRate">False if it covers too short a time to give one.</param>
internal readonly record struct Counted(double Megabits, double RateMbps, bool HasRate)
{
    public static Counted operator +(Counted one, Counted other) =>
        new(one.Megabits + other.Megabits, one.RateMbps + other.RateMbps, one.HasRate || other.HasRate);
}

/// <summary>What each flow between sites sent between two readings.</summary>
/// <param name="ByMeter">The same for each meter that has sources, by the first of them.</param>
internal sealed record CounterReading(Dictionary<FlowKey, Counted> ByFlow, Dictionary<(FlowKey Flow, IPNetwork Source), Counted> ByMeter);

/// <summary>Turns the ingress counters into what was sent since the last reading. A switch's first reading counts nothing.</summary>
internal sealed class FlowCounters(TimeProvider time)
{
    private Dictionary<string, Dictionary<(FlowKey Flow, IPNetwork? Source), (ulong Bytes, TimeSpan Age)>> _last = [];
    private long _readAt;

    public CounterReading Read(NetworkView view)
    {
        var (before, elapsed) = (_last, time.GetElapsedTime(_readAt));
        _readAt = time.GetTimestamp();
        _last = view.Reports.Values.Where(report => report.IsReachable).ToDictionary(report => report.Name, report => report.Counters
            .SelectMany(counter => Rows(view.SiteKey(new(report.Name, counter.Destination, counter.Class)), counter))
            .DistinctBy(row => row.Key).ToDictionary());
        var totals = (from device in _last
                      where before.ContainsKey(device.Key)
                      from row in device.Value
                      select (row.Key, Sent: Since(before[device.Key].GetValueOrDefault(row.Key), row.Value, elapsed)))
            .AggregateBy(row => row.Key, default(Counted), (sum, row) => sum + row.Sent).ToList();
        return new(
            totals.Where(row => row.Key.Source is null).ToDictionary(row => row.Key.Flow, row => row.Value),
            totals.Where(row => row.Key.Source is not null).ToDictionary(row => (row.Key.Flow, row.Key.Source!.Value), row => row.Value));
    }

    private static IEnumerable<KeyValuePair<(FlowKey, IPNetwork?), (ulong, TimeSpan)>> Rows(FlowKey flow, IngressCounter counter) =>
    [
        new((flow, null), (counter.Bytes, counter.Age)),
        .. counter.Meters.Where(meter => !meter.Sources.IsEmpty).Select(meter =>
            KeyValuePair.Create((flow, (IPNetwork?)meter.Sources[0]), (meter.Bytes, meter.Age))),
    ];

    private static Counted Since((ulong Bytes, TimeSpan Age) earlier, (ulong Bytes, TimeSpan Age) now, TimeSpan elapsed)
    {
        if (now.Age < earlier.Age || now.Bytes < earlier.Bytes)
        {
            // A rule that was installed anew counts from zero. An older one has lost the rule of a prefix, and with it an unknown count.
            earlier = now.Age <= elapsed + CountedRate.ShortestSpan ? default : now;
        }

        var (span, megabits) = (now.Age - earlier.Age, (now.Bytes - earlier.Bytes) * 8 / 1e6);
        return span < CountedRate.ShortestSpan ? new(megabits, 0, false) : new(megabits, megabits / span.TotalSeconds, true);
    }
}
