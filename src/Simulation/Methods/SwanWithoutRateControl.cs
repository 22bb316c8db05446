using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>
/// SWAN's routing alone (6.2). Demand is estimated as MPLS TE estimates it, and every flow sends what it likes. With no rates to hold,
/// the new splits go in at one stroke, after a survey and the planning.
/// </summary>
internal sealed class SwanWithoutRateControl(ImmutableArray<Flow> flows, PlanningOptions options, CancellationToken cancellationToken)
    : IMethod
{
    private readonly Controller _controller = new(options, cancellationToken);
    private readonly RecentDemand _demand = new();
    private InstalledPlan? _installed;

    public Phase[] Send(Step step, Offer offer)
    {
        var (estimateMbps, wantedMbps) = (_demand.Next(step, offer), offer.ToClearIn(step.Seconds));
        var plan = _controller.Plan(step.Topology, [.. flows.Select((flow, at) => flow with { DemandMbps = estimateMbps[at] })]);
        (var old, _installed) = (_installed?.On(step.Topology), new(plan, step.Topology));
        if (old is null)
        {
            return [new(step.Seconds, _installed.Send(wantedMbps))];
        }

        var seconds = Math.Min(step.Seconds, Controller.PlanningSeconds + (2 * step.Topology.ControlRoundTripMs / 1000));
        return [new(seconds, old.Send(wantedMbps)), new(step.Seconds - seconds, _installed.Send(wantedMbps))];
    }
}
