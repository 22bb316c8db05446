using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Updates.Tunnels;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>One update by each scheduler. None is charged for a split that its switch holds already.</summary>
/// <param name="change">Both plans list the same flows. Under WCMP, at the same rates too.</param>
/// <param name="options">The scratch capacity, the most steps and the forwarding.</param>
internal sealed class Contest(PlanChange change, UpdateOptions options, CancellationToken cancellationToken)
{
    private List<(PlanChange Change, StagedUpdate Update)>? _rounds;

    /// <summary>Null where tables have no limit.</summary>
    public RuleRoom? Room { get; init; }

    /// <summary>The share of each link that the plans between rounds keep free of every class.</summary>
    public double Vacant { get; init; }

    /// <summary>Those of the staged update, over all its rounds. Zero if there is none.</summary>
    public int Steps => Rounds.Sum(round => round.Update.Steps);

    private List<(PlanChange Change, StagedUpdate Update)> Rounds => _rounds ??= PlanRounds();

    /// <returns>Null only if the staged method finds no update.</returns>
    public UpdateRun? Run(Scheduler scheduler, ModelledClock clock) => ScheduleOf(scheduler) is { } schedule
        ? new(change.From, clock.Run(new ChangesOnly(schedule, change.From), cancellationToken), clock.RoundTripMs)
        : null;

    private IUpdateSchedule? ScheduleOf(Scheduler scheduler)
    {
        if (scheduler == Scheduler.OneShot)
        {
            var direct = StaticPlans.Batches(change, StaticPlans.Direct(change), options.Forwarding);
            return new BatchSchedule([[.. direct.SelectMany(batch => batch)]]);
        }

        if (scheduler == Scheduler.Staged)
        {
            var batches = Rounds.SelectMany(round => StaticPlans.Batches(round.Change, round.Update, options.Forwarding));
            return Rounds.Count > 0 ? new BatchSchedule(batches) : null;
        }

        var (from, to) = scheduler == Scheduler.Opportunistic ? change.WithSplittable(false) : change;
        return new DynamicSchedule(new(from, to)
        {
            Scratch = options.Scratch,
            Forwarding = options.Forwarding,
            WholeWeights = true,
            FreeEntries = Room?.Free ?? [],
            IsOpportunistic = scheduler != Scheduler.Dynamic,
        });
    }

    private List<(PlanChange, StagedUpdate)> PlanRounds()
    {
        List<(PlanChange, StagedUpdate)> rounds = [];
        var from = change.From;
        foreach (var to in Room is null ? [change.To] : InterimPlans(Room))
        {
            if (UpdatePlanner.Plan(from, to, options, cancellationToken).Update is not StagedUpdate update)
            {
                return [];
            }

            rounds.Add((new(from, to), update));
            from = to;
        }

        return rounds;
    }

    private IEnumerable<Plan> InterimPlans(RuleRoom room)
    {
        var narrowed = change.To.Links.Select(link => link with { CapacityMbps = link.CapacityMbps * (1 - Vacant) });
        return TunnelRounds.Plan(change.From, change.To with { Links = [.. narrowed] }, name => room.Sizes[name], new(), options.Scratch)
            .Plans.Select(plan => plan with { Links = change.To.Links });
    }
}
