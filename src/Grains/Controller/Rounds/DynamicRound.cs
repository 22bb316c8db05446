using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round as one Dionysus schedule, in which a rate or a rule waits only for what it depends on.</summary>
internal sealed class DynamicRound
{
    /// <summary>The share that stands for a bucket whose port is down. It is too small to load a link.</summary>
    private const double Sliver = 1e-12;

    private readonly UpdateEnds _ends;
    private readonly SafetyLimits _limits;
    private readonly ScheduleRequest _request;

    public DynamicRound(UpdateEnds ends, SafetyLimits limits, IReadOnlyDictionary<string, int> freeEntries)
    {
        _ends = ends;
        var scratch = Math.Min(limits.Scratch, 1 - (1 / limits.MaxLoad) ?? 1);

        // Interactive traffic whose estimate fell may take half the scratch capacity. The other half is what traffic moves by.
        var endMbps =
            InteractiveRoom.Widen(ends.Parts, ends.To, ends.FinalMbps, ends.StartMbps, 1 - (scratch / 2), (1 + (1 / (1 - scratch))) / 2);
        var to = ends.Parts.At(ends.To, endMbps.Where(flow => flow.Value != ends.FinalMbps[flow.Key]).ToDictionary());

        // A rule with no whole tunnel looks like none, but it is rewritten in the room that it has.
        var unseen = ends.From.Flows.Where(planned => planned.Tunnels.IsEmpty).Select(planned => planned.Flow.Key).ToHashSet();
        _limits = limits with { Costs = limits.Costs with { PerFlowAt = flow => unseen.Contains(flow) ? 0 : limits.Costs.Of(flow) } };
        _request = new ScheduleRequest(ends.From with { Flows = [.. ends.From.Flows.Select(AsHeld)] }, to)
        {
            Scratch = scratch,
            HeldMbps = ends.From.Flows.Select(planned => (Part: planned.Flow, Key: ends.Parts.SiteKey(planned.Flow)))
                .Where(row => row.Key.Class != TrafficClass.Interactive && ends.HeldMbps.TryGetValue(row.Key, out var heldMbps)
                    && heldMbps < Math.Min(ends.StartMbps[row.Key], ends.FinalMbps[row.Key]))
                .ToDictionary(row => row.Part.Name, row => ends.HeldMbps[row.Key] / ends.Parts.Count(row.Part)),
            Broken = ends.From.Flows.Select(planned => planned.Flow).Where(ends.IsBroken).Select(part => part.Name).ToHashSet(),
            CutOff = ends.CutOff,
            FreeEntries = freeEntries,
            Costs = _limits.Costs,
            WholeWeights = true,
            PartsOf = ends.Parts.Buckets.PartsOf,
        };
    }

    public RoundUpdate Plan() =>
        new(_ends, new DynamicSchedule(_request), new(_request.From, _limits, _request.FreeEntries, _ends.Parts.Buckets), _limits.MaxLoad);

    /// <summary>Whether a trial run gets through the tables without taking the rules from under interactive traffic.</summary>
    public bool FitsTables(CancellationToken cancellationToken)
    {
        DynamicSchedule schedule;
        try
        {
            schedule = new(_request);
        }
        catch (ArgumentException)
        {
            // Rules that the schedule knows nothing of, such as orphans, leave no room for the plan until they are gone.
            return false;
        }

        var kept = _request.To.Flows.Where(planned => planned.Flow.Class == TrafficClass.Interactive && !planned.Tunnels.IsEmpty)
            .Select(planned => planned.Flow.Name).ToHashSet();
        while (schedule.Start() is [_, ..] operations)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (operations.Any(operation => operation is SetSplit { Tunnels.IsEmpty: true } split && kept.Contains(split.Flow.Name)))
            {
                return false;
            }

            operations.ToList().ForEach(schedule.Finish);
        }

        return schedule.IsFinished;
    }

    /// <summary>
    /// A schedule leaves alone a split that looks right. So a bucket whose port is down is shown as in use, which it will be again
    /// when the port is back.
    /// </summary>
    private static PlannedFlow AsHeld(PlannedFlow part) => part with
    {
        Tunnels = [.. part.Tunnels.Select(tunnel => tunnel with { RateMbps = Math.Max(tunnel.RateMbps, part.RateMbps * Sliver) })],
    };
}
