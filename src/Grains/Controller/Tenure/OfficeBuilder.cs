using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Pacing;
using SwanOrleans.Grains.Controller.Policing;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.TopUps;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Grains.Storage;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>Takes over what the last controller stored, and puts the parts of a controller together.</summary>
internal sealed class OfficeBuilder(
    [FromKeyedServices(StoredRecord.Storage)] IGrainStorage storage,
    IGrainFactory grains,
    Lease lease,
    Silos silos,
    IntentCache intent,
    IEnumerable<IRoundWatcher> watchers,
    NetworkEvents events,
    OverAllocationAlerts alerts,
    UsageBook usage,
    RoundHistory roundHistory,
    RoundMetrics roundMetrics,
    ControllerGauges gauges,
    IOptions<ControlOptions> settings,
    TimeProvider time,
    ILogger<ControllerGrain> logger,
    [FromKeyedServices(SwanMetrics.MeterName)] ActivitySource? traces = null)
{
    private readonly List<IRoundWatcher> _watchers = [.. watchers];
    private readonly ControlOptions _options = settings.Value;

    /// <param name="paths">Those that the standby has prepared.</param>
    public async Task<Office> OpenAsync(long term, PathSet? paths, CancellationToken deposed)
    {
        var authority = new Authority(lease, term);
        var store = new ControllerStore(new SharedRecord<ControllerRecord>(storage, "controller"), authority);
        var history = new SharedRecord<ForecastRecord>(storage, "forecast");
        await Task.WhenAll(store.TakeOverAsync(deposed), intent.LoadAsync(), history.ReadAsync());
        events.TookOffice(silos.Self.Name, store.Record.Epoch);
        roundMetrics.CountTakeover();

        var roster = new BrokerRoster(store.Record.Roster, brokers => store.WriteAsync(record => record.Roster = brokers));
        var rates = new RateControl(
            id => grains.GetGrain<IServiceBrokerGrain>(id.Key()),
            roster,
            new RateBounds(store.Record.Bounds, bounds => store.WriteAsync(record => record.Bounds = bounds)),
            _watchers is [] ? null : belief => _watchers.ForEach(watcher => watcher.Believes(belief)));
        var forecast = new Forecast(history.State.Pairs, new ForecastStore(history, authority, logger).Store, _options.Period, time);
        var watch = new TrafficWatch(rates, forecast, new Conformance(alerts.Update, _options, time), new(usage), _options, time);
        var excesses = new ExcessControl(
            watch.Conformance, site => grains.GetGrain<INormalRatesGrain>(site), _options.Probation, time, logger);

        var tracer = new RoundTracer(traces, () => lease.Record.Epoch);
        var (stamps, pacer) = (new Stamps(authority), new RoundPacer(_options, events, time, logger) { Scope = tracer.Begin });
        var rounds = new RoundRunner(authority, stamps, Agent, watch, rates, excesses, _options, time)
        {
            Finished = lease.Record.Round,
            Paths = paths,
        };
        var (links, drains) = (new LinkWatch(new FlapDamper(_options, time), events), new DrainBoard(events));
        rounds.Holding += (scratch, maxLoad) => _watchers.ForEach(watcher => watcher.Holds(scratch, maxLoad));
        rounds.Decided += (planned, view, traffic, round) =>
        {
            drains.Post(planned, new DrainProgress(view, traffic, round));
            links.Held.Planned(view, round.Plan, round.Closure);
        };

        var topUps = new TopUpRunner(rates, stamps, () => intent.Current, pacer, logger);
        roundHistory.TakeOver();
        var surveyor = new Surveyor(rounds, links, pacer, events, _options, time);
        var loop = new ControlLoop(surveyor, rounds, topUps, pacer, authority, () => intent.Current, links, drains, time)
        {
            Board = new(roundHistory, time),
        };
        loop.Progressed += () => lease.Tell(term, isActive: true, rounds.Finished);
        loop.RoundFinished += summary => _watchers.ForEach(watcher => watcher.RoundFinished(summary));
        loop.Board.Ended += roundMetrics.Count;
        loop.Board.Ended += tracer.Ended;
        pacer.RoundFailed += tracer.Failed;

        var office = new Office(authority, roster, loop, intent, links, drains, alerts.Forget);
        gauges.FollowAsync(office, deposed).Ignore();
        return office;
    }

    private INetworkAgentGrain Agent(string site) => grains.On<INetworkAgentGrain>(silos.Self.Address, site);
}
