using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Policing;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>Puts what the switches counted beside what the brokers say, for the next plan, for policing and for usage.</summary>
internal sealed class TrafficWatch
{
    private readonly FlowCounters _counters;
    private readonly InteractiveEstimator _estimator;
    private readonly RateControl _rates;
    private readonly Forecast _forecast;
    private readonly UsageRecorder _usage;
    private readonly TimeProvider _time;

    public TrafficWatch(
        RateControl rates, Forecast forecast, Conformance conformance, UsageRecorder usage, ControlOptions options, TimeProvider time)
    {
        (_rates, _forecast, Conformance, _usage, _time) = (rates, forecast, conformance, usage, time);
        (_estimator, _counters) = (new(options.CounterLag), new(time));
        rates.Reported += conformance.Hear;
        rates.Reported += (broker, lanes) => usage.Record(time.GetUtcNow(), [(broker, lanes)]);
        rates.Announced += conformance.Allowances.Note;
    }

    public Conformance Conformance { get; }

    /// <summary>What the switches counted between the last two surveys, if that was long enough to give a rate.</summary>
    public ClassRates? CountedMbps { get; private set; }

    public async Task<TrafficView> SurveyAsync(
        CommandStamp stamp, OperatorIntent intent, NetworkView view, CancellationToken cancellationToken)
    {
        var interactive = _estimator.Estimate(view.Network, [.. view.Reports.Values], view.IsIngress);
        var traffic = new TrafficView(await _rates.SurveyAsync(stamp, intent, interactive, cancellationToken)) { Widen = _forecast.Widen };
        _forecast.Observe(
            traffic.Shares.Where(share => share.Broker is null).ToDictionary(share => share.Flow, share => share.DemandMbps),
            site => view.Sites.IngressSwitches(site).All(name => view.Reports[name] is { IsReachable: true, Counters.IsEmpty: false }));
        var counted = _counters.Read(view).ByFlow;
        _usage.Record(_time.GetUtcNow(), [], counted.ToDictionary(flow => flow.Key, flow => flow.Value.Megabits));
        CountedMbps = counted.Values.Any(flow => flow.HasRate)
            ? counted.Aggregate(default(ClassRates), (sum, flow) => sum.Plus(flow.Key.Class, flow.Value.RateMbps))
            : null;
        Conformance.Judge(intent, view, traffic);
        return traffic;
    }
}
