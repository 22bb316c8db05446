using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.TopUps;

/// <summary>What a finished round has left in the network. It holds until the next one starts.</summary>
/// <param name="view">As the switches read it back.</param>
/// <param name="traffic">At the round's final rates.</param>
internal sealed class Standing(OperatorIntent intent, NetworkView view, TrafficView traffic, RoundPlan round)
{
    private const double NotableLoss = 0.1;

    public OperatorIntent Intent => intent;

    /// <summary>The flows that can move and are whole, by the splits that the switches hold, at 1 Mbps a site.</summary>
    private Plan Parts => field ??= new(round.Pinned.Wires, [.. view.FlowsEntering(round.Pinned.Remaining)
        .Where(flow => flow.Value.AreWhole && !round.Pinned.Pins(flow.Key)).SelectMany(flow => flow.Value.At(1))]);

    private Plan Sites => field ??= round.Plan with { Flows = [.. round.Plan.Flows.Select(AtUnitRate)] };

    /// <summary>A meter would demote the rise, and a switch that is being drained has limits that only a round works out.</summary>
    private HashSet<FlowKey> Growable => field ??= round.Closure.Leaving.IsEmpty
        ? [.. Parts.Flows.Select(part => view.SiteKey(part.Flow.Key)).Intersect(Sites.Flows.Select(planned => planned.Flow.Key))
            .Where(flow => flow.Class != TrafficClass.Interactive).Except(view.FlowsWith(_ => true))]
        : [];

    /// <exception cref="RoundFailedException">The verifier refuses the rates.</exception>
    public TopUpFill Fill(TrafficView now, IReadOnlySet<BrokerId> asking, CancellationToken cancellationToken)
    {
        var (splits, scratch) = (new FixedSplits(), intent.Policy.Scratch);
        splits.Include(Parts, part => view.SiteKey(part.Key), scratch, ImmutableDictionary<string, double>.Empty);
        splits.Include(Sites, flow => flow.Key, scratch, BurstHeadroom.Of(round.Plan, intent.Policy.Bursts));
        var fill = new TopUpFill(splits, now.Shares, MayGrow, cancellationToken);

        // Falls come before rises, so no state in between is heavier than both of these.
        var limits = new SafetyLimits { Scratch = scratch, SiteOf = name => view.Network.SiteOf(name).Name };
        foreach (var ratesMbps in fill.Raises ? (double[][])[fill.AtOnceMbps, fill.FinalMbps] : [])
        {
            var byFlow = now.ByFlow(ratesMbps);
            var flows = Parts.Flows.Select(part => part.At(part.RateMbps * byFlow.GetValueOrDefault(view.SiteKey(part.Flow.Key))))
                .Select(part => part with { Flow = part.Flow with { DemandMbps = part.RateMbps } });
            RoundFailedException.ThrowIfRefused(PlanVerifier.Check(Parts with { Flows = [.. flows] }, limits), "top-up");
        }

        return fill;

        bool MayGrow(Share share) => share.Broker is { } broker && asking.Contains(broker) && Growable.Contains(share.Flow);
    }

    /// <summary>The round's plan at the demands and ceilings of <paramref name="now"/>.</summary>
    public Plan PlanAt(TrafficView now)
    {
        var ratesMbps = now.CeilingsMbps;
        var demandsMbps = now.ByFlow([.. now.Shares.Select(share => Math.Max(share.DemandMbps, share.CeilingMbps))]);
        var plan = round.Plan with
        {
            Flows = [.. round.Plan.Flows.Zip(Sites.Flows, (planned, unit) => Growable.Contains(planned.Flow.Key) || Falls(planned)
                ? unit.At(ratesMbps.GetValueOrDefault(planned.Flow.Key)) with
                {
                    Flow = planned.Flow with { DemandMbps = demandsMbps.GetValueOrDefault(planned.Flow.Key) },
                }
                : planned)],
        };
        return BurstRoutes.Restated(plan);

        bool Falls(PlannedFlow planned) =>
            planned.Flow.Class == TrafficClass.Background && ratesMbps.GetValueOrDefault(planned.Flow.Key) < planned.RateMbps;
    }

    /// <summary>Whether background has given up enough that other routes for it are worth looking for.</summary>
    public bool HasDisplaced(TrafficView now) => traffic.CeilingsMbps.Any(flow => flow.Key.Class == TrafficClass.Background
        && now.CeilingsMbps.GetValueOrDefault(flow.Key) < flow.Value * (1 - NotableLoss));

    /// <summary>An idle flow is split evenly.</summary>
    private static PlannedFlow AtUnitRate(PlannedFlow planned) => planned.RateMbps > 0 || planned.Flow.Class == TrafficClass.Interactive
        ? planned.At(1)
        : new(planned.Flow, 1, [.. planned.Tunnels.Select(tunnel => tunnel with { RateMbps = 1.0 / planned.Tunnels.Length })]);
}
