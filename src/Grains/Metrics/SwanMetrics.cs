using System.Diagnostics.Metrics;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Metrics;

internal enum TopUpOutcome
{
    Raised,
    Nothing,
    Failed,
}

/// <summary>One server's instruments.</summary>
public sealed class SwanMetrics
{
    public const string MeterName = "SwanOrleans";

    private const int MostServices = 100;

    /// <summary>Stands for all services after the first <see cref="MostServices"/>.</summary>
    private const string OtherServices = "(other)";

    private readonly Lock _gate = new();
    private readonly HashSet<string> _services = [];
    private readonly Dictionary<(TrafficClass Class, string Service), double> _excessMbps = [];
    private readonly Counter<long> _findings;
    private readonly Counter<long> _topUps;

    public SwanMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        _findings = meter.CreateCounter<long>("swan.over_allocations", description: "Times that traffic was found above its allocation.");
        _topUps = meter.CreateCounter<long>("swan.top_ups", description: "Requests of this silo's brokers for more between rounds.");
        meter.CreateObservableGauge("swan.excess_mbps", ReadExcess, description: "Traffic above its allocation at the last survey.");
        foreach (var outcome in Enum.GetValues<TopUpOutcome>())
        {
            _topUps.Add(0, Label(outcome));
        }
    }

    internal void CountTopUp(TopUpOutcome outcome) => _topUps.Add(1, Label(outcome));

    internal void CountOverAllocation(TrafficClass trafficClass, string? service) =>
        _findings.Add(1, Labels(SeriesOf(trafficClass, service)));

    /// <summary>A series that is left out falls to zero.</summary>
    internal void SetExcess(IEnumerable<(TrafficClass Class, string? Service, double Mbps)> excesses)
    {
        var sums = excesses.AggregateBy(row => SeriesOf(row.Class, row.Service), 0.0, (sum, row) => sum + row.Mbps).ToDictionary();
        lock (_gate)
        {
            foreach (var series in _excessMbps.Keys.Union(sums.Keys).ToList())
            {
                _excessMbps[series] = sums.GetValueOrDefault(series);
            }
        }
    }

    private static KeyValuePair<string, object?> Label(TopUpOutcome outcome) => new("outcome", outcome.ToString().ToLowerInvariant());

    private static KeyValuePair<string, object?>[] Labels((TrafficClass Class, string Service) series) =>
        [new("class", series.Class.Name()), new("service", series.Service)];

    private (TrafficClass, string) SeriesOf(TrafficClass trafficClass, string? service)
    {
        lock (_gate)
        {
            var hasOwn = service is null || _services.Contains(service) || (_services.Count < MostServices && _services.Add(service));
            return (trafficClass, hasOwn ? service ?? "" : OtherServices);
        }
    }

    private List<Measurement<double>> ReadExcess()
    {
        lock (_gate)
        {
            return [.. _excessMbps.Select(series => new Measurement<double>(series.Value, Labels(series.Key)))];
        }
    }
}
