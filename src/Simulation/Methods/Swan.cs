using SwanOrleans.Model;
using SwanOrleans.Planning.Prediction;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>
/// SWAN. Elastic and background flows ask for their demand and their backlog, and send what they are granted. Interactive flows are
/// predicted, and send what they like. Until an update has ended, each flow keeps its old split and the lower of its two rates.
/// </summary>
internal sealed class Swan(ImmutableArray<Flow> flows, Scenario scenario, CancellationToken cancellationToken) : IMethod
{
    /// <summary>Of one operation at a switch (SWAN 6.4).</summary>
    public const double OperationMs = 2;

    private readonly Controller _controller = new(scenario.Planning, cancellationToken);
    private readonly PairHistory[] _histories = [.. flows.Select(_ => new PairHistory())];
    private InstalledPlan? _installed;
    private double _plannedAtSeconds;

    /// <summary>The least time between updates of the data plane, unless a link changes. Steps in between only set rates (6.6).</summary>
    public double UpdatePeriodSeconds { get; init; }

    public Phase[] Send(Step step, Offer offer)
    {
        if (_installed is null)
        {
            Observe(offer);
        }

        var wantedMbps = offer.ToClearIn(step.Seconds);
        Flow[] asked = [.. flows.Select((flow, at) => IsInteractive(at) ? Predict(at) : flow with { DemandMbps = wantedMbps[at] })];
        Observe(offer);
        if (_installed?.Topology == step.Topology && step.StartSeconds < _plannedAtSeconds + UpdatePeriodSeconds)
        {
            double[] predictedMbps = [.. asked.Select((flow, at) => IsInteractive(at) ? flow.DemandMbps : 0)];
            return [Granted(_installed, step.Seconds, predictedMbps, wantedMbps)];
        }

        var (old, plan) = (_installed?.On(step.Topology), _controller.Plan(step.Topology, asked));
        (_installed, _plannedAtSeconds) = (new(plan, step.Topology), step.StartSeconds);
        double[] ratesMbps = [.. plan.Flows.Select(planned => planned.RateMbps)];
        if (old is null)
        {
            return [Granted(_installed, step.Seconds, ratesMbps, wantedMbps)];
        }

        double[] heldMbps =
            [.. ratesMbps.Select((mbps, at) => IsInteractive(at) ? wantedMbps[at] : Math.Min(mbps, old.Plan.Flows[at].RateMbps))];
        var update = new Phase(Math.Min(step.Seconds, UpdateSeconds(old, plan)), old.Send(heldMbps));
        var restSeconds = step.Seconds - update.Seconds;
        if (restSeconds == 0)
        {
            return [update];
        }

        // Hosts go on to ask for what the update held back, or sent into a broken tunnel.
        double[] behindMbps = [.. wantedMbps];
        update.Sendings.ForEach(sending => behindMbps[sending.Flow] -= sending.Mbps);
        double[] restMbps =
            [.. wantedMbps.Select((mbps, at) => mbps + (IsInteractive(at) ? 0 : behindMbps[at] * update.Seconds / restSeconds))];
        return [update, Granted(_installed, restSeconds, ratesMbps, restMbps)];
    }

    private bool IsInteractive(int flow) => flows[flow].Class == TrafficClass.Interactive;

    private Flow Predict(int flow) =>
        _histories[flow].Predict(flows[flow].Key) with { Weight = flows[flow].Weight, Splittable = flows[flow].Splittable };

    private void Observe(Offer offer)
    {
        foreach (var flow in Enumerable.Range(0, flows.Length).Where(IsInteractive))
        {
            _histories[flow] = _histories[flow].Observe(offer.FreshMbps[flow]);
        }
    }

    private Phase Granted(InstalledPlan installed, double seconds, double[] ratesMbps, double[] wantedMbps)
    {
        installed.TopUp(ratesMbps, wantedMbps, scenario.Planning.Scratch);
        return new(seconds, installed.Send([.. ratesMbps.Select((mbps, flow) => IsInteractive(flow) ? wantedMbps[flow] : mbps)]));
    }

    /// <summary>The survey, the planning, and the live controller's schedule on a modelled clock.</summary>
    private double UpdateSeconds(InstalledPlan old, Plan plan)
    {
        var roundTripMs = old.Topology.ControlRoundTripMs;
        var schedule = new DynamicSchedule(new(old.Surviving(), plan) { Scratch = scenario.Planning.Scratch });
        var operations = new ModelledClock(MsOf) { RoundTripMs = roundTripMs }.Run(schedule, cancellationToken);
        return Controller.PlanningSeconds + ((roundTripMs + operations.Select(timed => timed.EndMs).DefaultIfEmpty().Max()) / 1000);
    }

    private double MsOf(Operation operation) => operation switch
    {
        SetRate { Flow.Class: TrafficClass.Interactive } => 0,
        SetRate => scenario.HostDelay.TotalMilliseconds,
        _ => OperationMs,
    };
}
