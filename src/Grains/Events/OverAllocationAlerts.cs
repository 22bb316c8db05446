using SwanOrleans.Formats;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Events;

/// <summary>Traffic above its allocation (SWAN 7).</summary>
/// <param name="Service">Null when only the flow can be named.</param>
public sealed record OverAllocation(FlowKey Flow, string? Service, double SentMbps, double AllowedMbps)
{
    /// <summary>The host that is most to blame, if one is known.</summary>
    public string? Host { get; init; }

    /// <summary>A sentence on what is done about it.</summary>
    public string? Remedy { get; init; }
}

/// <summary>Turns the controller's findings into metrics, and into an event when each begins and when it ends.</summary>
/// <remarks>It expects to be called on one thread at a time, as within a grain.</remarks>
public sealed class OverAllocationAlerts(EventLog events, SwanMetrics metrics)
{
    public const string Began = "over-allocation";
    public const string Ended = "back-within-allocation";

    private Dictionary<(FlowKey, string?), OverAllocation> _open = [];

    /// <param name="findings">All that hold now. One is the same as before if its flow and service are.</param>
    public void Update(IEnumerable<OverAllocation> findings)
    {
        var before = _open;
        _open = findings.DistinctBy(KeyOf).ToDictionary(KeyOf);
        foreach (var ended in before.Values.Where(finding => !_open.ContainsKey(KeyOf(finding))))
        {
            Raise(Ended, Severity.Information, ended, "is back within its allocation.");
        }

        foreach (var found in _open.Values.Where(finding => !before.ContainsKey(KeyOf(finding))))
        {
            var host = found.Host is null ? "" : $" Host {Printable.Quote(found.Host)} reports more than its grant.";
            var figures = $"sends {found.SentMbps:0.###} Mbps where {found.AllowedMbps:0.###} are allocated.";
            Raise(Began, Severity.Warning, found, $"{figures}{host} {found.Remedy}".TrimEnd());
            metrics.CountOverAllocation(found.Flow.Class, found.Service);
        }

        metrics.SetExcess(_open.Values.Select(open => (open.Flow.Class, open.Service, Math.Max(0, open.SentMbps - open.AllowedMbps))));
    }

    /// <summary>For a controller that leaves office. It cannot say that anything has ended, and its successor looks anew.</summary>
    public void Forget()
    {
        _open = [];
        metrics.SetExcess([]);
    }

    private static (FlowKey, string?) KeyOf(OverAllocation finding) => (finding.Flow, finding.Service);

    private void Raise(string kind, Severity severity, OverAllocation finding, string predicate)
    {
        var flow = finding.Flow.ToString();
        var who = finding.Service is { } service ? $"Service {Printable.Quote(service)} in flow" : "Flow";
        var message = $"{who} {Printable.Quote(flow)} {predicate}";
        events.Add(kind, severity, message, ("flow", flow), ("service", finding.Service), ("host", finding.Host));
    }
}
