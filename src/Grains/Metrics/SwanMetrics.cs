using System.Diagnostics.Metrics;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Metrics;

public enum StoragePurpose
{
    Lease,

    /// <summary>Events, usage and the history of rounds.</summary>
    Records,
}

internal enum TopUpOutcome
{
    Raised,
    Nothing,
    Failed,
}

/// <summary>One server's instruments for policing, top-ups and storage.</summary>
public sealed class SwanMetrics
{
    public const string MeterName = "SwanOrleans";

    private readonly Lock _gate = new();
    private readonly LabelCap _services = new();
    private readonly Dictionary<(TrafficClass Class, string Service), double> _excessMbps = [];
    private readonly Counter<long> _findings;
    private readonly Counter<long> _topUps;
    private readonly Counter<long> _storageFailures;

    public SwanMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        _findings = meter.CreateCounter<long>("swan.over_allocations", description: "Times that traffic was found above its allocation.");
        _topUps = meter.CreateCounter<long>("swan.top_ups", description: "Requests of this silo's brokers for more between rounds.")
            .StartAtZero<TopUpOutcome>("outcome");
        _storageFailures = meter.CreateCounter<long>("swan.storage_failures", description: "Background calls to storage that failed.")
            .StartAtZero<StoragePurpose>("purpose");
        meter.CreateObservableGauge("swan.excess_mbps", ReadExcess, description: "Traffic above its allocation at the last survey.");
    }

    public void CountStorageFailure(StoragePurpose purpose) => _storageFailures.Add(1, Labels.Of("purpose", purpose));

    internal void CountTopUp(TopUpOutcome outcome) => _topUps.Add(1, Labels.Of("outcome", outcome));

    internal void CountOverAllocation(TrafficClass trafficClass, string? service) =>
        _findings.Add(1, Labels.Of("class", trafficClass), Labels.Of("service", _services.Of(service)));

    /// <summary>A series that is left out falls to zero.</summary>
    internal void SetExcess(IEnumerable<(TrafficClass Class, string? Service, double Mbps)> excesses)
    {
        var sums = excesses.AggregateBy(row => (row.Class, _services.Of(row.Service)), 0.0, (sum, row) => sum + row.Mbps).ToDictionary();
        lock (_gate)
        {
            foreach (var series in _excessMbps.Keys.Union(sums.Keys).ToList())
            {
                _excessMbps[series] = sums.GetValueOrDefault(series);
            }
        }
    }

    private List<Measurement<double>> ReadExcess()
    {
        lock (_gate)
        {
            return [.. _excessMbps.Select(series =>
                new Measurement<double>(series.Value, Labels.Of("class", series.Key.Class), Labels.Of("service", series.Key.Service)))];
        }
    }
}
