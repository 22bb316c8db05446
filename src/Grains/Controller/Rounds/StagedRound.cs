using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round by a method that works in steps (SWAN 4.3): lower the rates that fall, move, raise the rates that grow.</summary>
internal sealed class StagedRound(UpdateEnds ends, Policy policy, SafetyLimits limits, CancellationToken cancellationToken)
{
    /// <summary>The steps that room is made for when the policy sets no limit. It costs a tenth of a full link.</summary>
    private const int UsualSteps = 9;

    private readonly Dictionary<string, Flow> _flows = ends.From.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Flow);

    /// <returns>Null if steps would move a flow that is cut off in parts, or need interactive hosts to slow down.</returns>
    /// <exception cref="RoundFailedException">There is no safe update, or the verifier refuses it.</exception>
    public RoundUpdate? Plan(IReadOnlyDictionary<string, int> freeEntries)
    {
        if (ends.From.Flows.Any(part => part.RateMbps > 0 && ends.CutOff.Contains(part.Flow.Name)))
        {
            return null;
        }

        var held = ends.HeldMbps.ToDictionary(flow => flow.Key, flow =>
            flow.Key.Class == TrafficClass.Interactive ? ends.StartMbps[flow.Key] : flow.Value);
        MakeRoom(held, ends.Installed(held), 1, policy.Scratch, part => part.Class != TrafficClass.Interactive);
        var outcome = Find(held);
        if (!outcome.IsFound)
        {
            // With both ends within k/(k+1) of every link, k steps are enough (SWAN Theorem 3).
            var steps = policy.Steps ?? (policy.Scratch > 0 ? Math.Min(UsualSteps, (int)Math.Ceiling(1 / policy.Scratch) - 1) : 1);
            held = ends.HeldMbps.ToDictionary();
            MakeRoom(held, ends.Installed(held), steps / (steps + 1.0), 0, _ => true);
            MakeRoom(held, Target(held), steps / (steps + 1.0), 0, _ => true);
            outcome = Find(held);
        }

        var found = outcome.Update as StagedUpdate ?? throw new RoundFailedException(outcome.Refusal!);
        AllowForRounding(held, found);
        if (held.Any(flow => flow.Key.Class == TrafficClass.Interactive && flow.Value < ends.HeldMbps[flow.Key]))
        {
            return null;
        }

        var (from, to) = (ends.Installed(held), Target(held));
        var update = RoundedUpdate.Of(found, from, to, PartsOf);

        var bound = limits with { MaxLoad = MaxLoad(update) };
        RoundFailedException.ThrowIfRefused(UpdateVerifier.Check(from, to, update, bound), "update");
        var heldMbps = from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.RateMbps);
        var changes = ends.To.Flows.Where(planned => planned.RateMbps != heldMbps.GetValueOrDefault(planned.Flow.Name))
            .ToLookup(planned => planned.RateMbps > heldMbps.GetValueOrDefault(planned.Flow.Name));
        var schedule = new ChainedSchedule(
            Rates(from.Flows.Except(ends.From.Flows, SameRate)),
            new StagedSchedule(from, to, update),
            Rates(changes[false]),
            Rates(changes[true]));
        return new(ends, schedule, new(ends.From, bound, freeEntries, ends.Parts.Buckets), bound.MaxLoad);
    }

    private static EqualityComparer<PlannedFlow> SameRate { get; } = EqualityComparer<PlannedFlow>.Create(
        (one, other) => (one!.Flow.Key, one.RateMbps) == (other!.Flow.Key, other.RateMbps), planned => planned.Flow.Key.GetHashCode());

    private static AllAtOnce Rates(IEnumerable<PlannedFlow> flows) =>
        new([.. flows.Select(planned => new SetRate(planned.Flow, planned.RateMbps))]);

    private UpdateOutcome Find(Dictionary<FlowKey, double> held) =>
        UpdatePlanner.Plan(ends.Installed(held), Target(held), policy.ForUpdates(), cancellationToken);

    /// <summary>The new splits. Interactive traffic whose estimate fell counts at the old one until it has moved.</summary>
    private Plan Target(Dictionary<FlowKey, double> held) =>
        ends.Parts.At(ends.To, held.Where(flow => flow.Value > 0 && ends.FinalMbps[flow.Key] > 0).ToDictionary());

    private void MakeRoom(Dictionary<FlowKey, double> held, Plan plan, double usable, double scratch, Func<Flow, bool> mayLower)
    {
        // An update holds a flow at the lower of its two rates, so one that ends at zero does not move at any other.
        foreach (var key in held.Keys.Where(key => ends.FinalMbps[key] == 0))
        {
            held[key] = 0;
        }

        var narrowed = ends.Parts.At(plan, held) with
        {
            Links = [.. plan.Links.Select(link => link with { CapacityMbps = link.CapacityMbps * usable })],
        };
        var limitsMbps = plan.Flows.Select(planned => planned.Flow).Zip(ScratchRoom.RatesMbps(narrowed, scratch));
        ends.Parts.Limit(held, limitsMbps.Where(row => mayLower(row.First)));
    }

    /// <summary>A flow is held lower for what its rounding adds. Interactive hosts would not obey, so others make their room.</summary>
    private void AllowForRounding(Dictionary<FlowKey, double> held, StagedUpdate found)
    {
        var byInteractive = RoundedUpdate.SafeRates(found, ends.To.Links, PartsOf).Select(safe => (Part: _flows[safe.Flow], safe.RateMbps))
            .ToLookup(safe => safe.Part.Class == TrafficClass.Interactive);
        ends.Parts.Limit(held, byInteractive[false]);
        if (byInteractive.Contains(true))
        {
            var (usable, scratch) = MaxLoad(found) is { } load ? (load, 0) : (1 / (1 - policy.Scratch), policy.Scratch);
            var stages = RoundedUpdate.Of(found, ends.Installed(held), Target(held), PartsOf).Stages;
            foreach (var step in stages.Zip(stages.Skip(1), During))
            {
                MakeRoom(held, step, usable, scratch, _ => true);
            }
        }
    }

    private Plan During(Stage before, Stage after) => new(
        ends.To.Links,
        [.. before.Flows.GroupJoin(RoundedUpdate.During(before, after), split => split.Name, row => row.Flow, (was, most) =>
            new PlannedFlow(_flows[was.Name], was.Tunnels.Sum(tunnel => tunnel.RateMbps), [.. most.Select(row => row.Tunnel)]))]);

    private int PartsOf(string flow) => ends.Parts.Buckets.PartsOf(_flows[flow]);

    private double? MaxLoad(StagedUpdate update) =>
        policy.Method == UpdateMethods.MinCongestion ? Math.Max(1, update.PeakLoad) : policy.Bound();
}
