using System.Diagnostics.Metrics;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Tenure;

namespace SwanOrleans.Grains.Metrics;

/// <summary>What the controller knows of the network. A silo has these series only while it is the controller.</summary>
public sealed class ControllerGauges
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly LabelCap _serviceLabels = new();
    private readonly LabelCap _linkLabels = new();
    private readonly Meter _meter;
    private readonly TimeProvider _time;
    private volatile Sighting? _seen;
    private volatile TrafficFigures? _traffic;

    public ControllerGauges(IMeterFactory meters, Silos silos, TimeProvider time)
    {
        (_meter, _time) = (meters.Create(SwanMetrics.MeterName), time);
        _meter.CreateObservableGauge(
            "swan.controller",
            () => new Measurement<int>(InOffice is null ? 0 : 1, Labels.Of("silo", silos.Self.Name)),
            description: "1 while this silo is the controller.");
        Gauge("swan.switches", "Switches in and out of reach.", seen => seen.Switches);
        Gauge("swan.links", "Links by state, with both directions as one.", seen => seen.Links);
        Gauge("swan.drains", "Drains by how far they have got.", seen => seen.Drains);
        Gauge<double>(
            "swan.last_round_timestamp_seconds",
            "When this controller last finished a round, or 0.",
            seen => [new((seen.LastRound ?? DateTimeOffset.UnixEpoch).ToUnixTimeMilliseconds() / 1e3)]);
        TrafficGauge("swan.demand_mbps", "What is asked for, or for interactive traffic estimated.", traffic => traffic.DemandMbps);
        TrafficGauge("swan.carried_mbps", "What the plan in force carries.", traffic => traffic.CarriedMbps);
        TrafficGauge("swan.service_demand_mbps", "What a service's hosts ask for.", traffic => traffic.ServiceDemandMbps);
        TrafficGauge("swan.service_granted_mbps", "What a service is allocated.", traffic => traffic.ServiceGrantedMbps);
        TrafficGauge("swan.link_load_ratio", "Planned load over capacity, in one direction of a link.", traffic => traffic.LinkLoads);
        TrafficGauge("swan.peak_load_ratio", "Planned load over capacity on the fullest link.", traffic => traffic.PeakLoad);
    }

    private enum Reach
    {
        Reachable,
        Unreachable,
    }

    private enum DrainState
    {
        Draining,
        Stuck,
        Drained,
    }

    private Sighting? InOffice => _seen is { Office.Authority.IsHeld: true } seen ? seen : null;

    /// <summary>Call it within the controller's grain, since the states of links and drains can be read only there.</summary>
    internal async Task FollowAsync(Office office, CancellationToken deposed)
    {
        using var ticks = new PeriodicTimer(LookEvery, _time);
        try
        {
            do
            {
                _seen = new(
                    office,
                    Labels.Tally("state", office.Reach().Select(isReachable => isReachable ? Reach.Reachable : Reach.Unreachable)),
                    Labels.Tally("state", office.Wires().DistinctBy(wire => wire.Cable).Select(wire => wire.State)),
                    Labels.Tally("state", office.Drains().Select(StateOf)),
                    office.Loop.Board.FinishedAt);
            }
            while (await ticks.WaitForNextTickAsync(deposed));
        }
        finally
        {
            if (_seen?.Office == office)
            {
                (_seen, _traffic) = (null, null);
            }
        }
    }

    private static DrainState StateOf(DrainStatus drain) =>
        drain.State == WireState.Drained ? DrainState.Drained : drain.Reason is null ? DrainState.Draining : DrainState.Stuck;

    private void Gauge<T>(string name, string description, Func<Sighting, IEnumerable<Measurement<T>>> read)
        where T : struct => _meter.CreateObservableGauge(name, () => InOffice is { } seen ? read(seen) : [], description: description);

    /// <summary>The first scrape after a change of plan does the sums, so no round waits for them.</summary>
    private void TrafficGauge(string name, string description, Func<TrafficFigures, Measurement<double>[]> read) =>
        Gauge<double>(name, description, seen => seen.Office.Loop.Board.Situation is { } situation
            ? read(_traffic = _traffic is { } known && known.Situation == situation ? known : new(situation, _serviceLabels, _linkLabels))
            : []);

    private sealed record Sighting(
        Office Office, Measurement<int>[] Switches, Measurement<int>[] Links, Measurement<int>[] Drains, DateTimeOffset? LastRound);
}
