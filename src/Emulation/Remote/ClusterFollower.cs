using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Remote;

/// <summary>
/// Tells an observer what can be known of a controller in another process: the bounds of its policy, and a rate for each
/// interactive flow that its estimate cannot be below. What it believes of the other flows changes too fast to be asked for.
/// </summary>
public sealed class ClusterFollower
{
    /// <summary>A controller leaves its estimate alone while the measurement is within 0.1% of it.</summary>
    private const double Margin = 0.998;

    private readonly ClusterApi _api;
    private readonly Observer _observer;
    private readonly Dictionary<FlowKey, double> _lowestMbps;

    /// <param name="intervals">All that the hosts will play.</param>
    public ClusterFollower(ClusterApi api, Observer observer, IReadOnlyCollection<DemandInterval> intervals)
    {
        (_api, _observer, observer.KnowsBelief) = (api, observer, false);
        _lowestMbps = intervals
            .SelectMany(interval => interval.Demands.Where(demand => demand.Class == TrafficClass.Interactive)
                .AggregateBy(demand => demand.Key, 0.0, (sum, demand) => sum + demand.RateMbps))
            .GroupBy(rate => rate.Key, rate => rate.Value)
            .Where(rates => rates.Count() == intervals.Count)
            .ToDictionary(rates => rates.Key, rates => rates.Min() * Margin);
    }

    /// <summary>Reads the policy and the plan in force, once.</summary>
    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        if (await _api.GetAsync("policy", cancellationToken) is { } policy)
        {
            // That method keeps the peak as low as it can, and promises no bound.
            var maxLoad = policy.GetProperty("method").ValueEquals("min-congestion") ? double.MaxValue : Number(policy, "maxLoad");
            _observer.Hold(policy.GetProperty("scratch").GetDouble(), maxLoad);
        }

        if (_lowestMbps.Count > 0 && await _api.GetAsync("plan", cancellationToken) is { } plan)
        {
            _observer.Believe(plan.GetProperty("flows").EnumerateArray()
                .Where(flow => flow.GetProperty("class").ValueEquals(TrafficClass.Interactive.Name()))
                .Select(flow => (
                    Key: new FlowKey(Text(flow, "source"), Text(flow, "destination"), TrafficClass.Interactive),
                    RateMbps: flow.GetProperty("rateMbps").GetDouble()))
                .ToDictionary(flow => flow.Key, flow => Math.Min(flow.RateMbps, _lowestMbps.GetValueOrDefault(flow.Key))));
        }
    }

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString()!;

    private static double? Number(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;
}
