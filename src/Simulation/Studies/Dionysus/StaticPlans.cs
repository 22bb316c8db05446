using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>Turns a staged update into batches of operations: rates come down, rules go in, traffic moves, and the reverse.</summary>
internal static class StaticPlans
{
    private const double RateNoise = 1e-6;

    /// <summary>An update with no stage between its plans.</summary>
    public static StagedUpdate Direct(PlanChange change) => new("one-shot", double.NaN, [StageOf(change.From), StageOf(change.To)]);

    public static IEnumerable<IReadOnlyList<Operation>> Batches(PlanChange change, StagedUpdate update, Forwarding forwarding)
    {
        var (from, to) = change;
        var oldMbps = from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.RateMbps);
        Operation[] Rates(int sign) =>
        [
            .. to.Flows.Where(next => sign * (next.RateMbps - oldMbps[next.Flow.Name]) > RateNoise * next.RateMbps)
                .Select(next => new SetRate(next.Flow, next.RateMbps)),
        ];

        var moves = forwarding == Forwarding.Wcmp ? HopByHop(to, update) : BatchesOf(new StagedSchedule(from, to, update));
        return [Rates(-1), .. moves, Rates(1)];
    }

    /// <summary>The batches that a schedule sends if each finishes as one.</summary>
    private static List<IReadOnlyList<Operation>> BatchesOf(IUpdateSchedule schedule)
    {
        List<IReadOnlyList<Operation>> batches = [];
        while (schedule.Start() is [_, ..] batch)
        {
            batches.Add(batch);
            batch.ToList().ForEach(schedule.Finish);
        }

        return batches;
    }

    private static Stage StageOf(Plan plan) => new([.. plan.Flows.Select(planned => new FlowSplit(planned.Flow.Name, planned.Tunnels))]);

    /// <summary>
    /// Each step has the rules that the dynamic schedule gives it where nothing has to wait. The weights of all steps go in first and
    /// come out last, as tunnels do, which spares the baseline two waits a step.
    /// </summary>
    private static List<IReadOnlyList<Operation>> HopByHop(Plan to, StagedUpdate update)
    {
        var flows = to.Flows.ToDictionary(planned => planned.Flow.Name);
        ImmutableArray<Link> ample = [.. to.Links.Select(link => link with { CapacityMbps = 1e15 })];
        Plan PlanOf(Stage stage) => new(ample, [.. stage.Flows.Select(split => flows[split.Name] with { Tunnels = split.Tunnels })]);
        List<Operation> Step(Stage before, Stage after)
        {
            var request = new ScheduleRequest(PlanOf(before), PlanOf(after)) { Forwarding = Forwarding.Wcmp, WholeWeights = true };
            return [.. BatchesOf(new DynamicSchedule(request)).SelectMany(batch => batch)];
        }

        var steps = update.Stages.Zip(update.Stages.Skip(1), Step).ToList();
        return
        [
            [.. steps.SelectMany(step => step.OfType<AddWeights>())],
            .. steps.Select(step => step.FindAll(operation => operation is SetSplit)),
            [.. steps.SelectMany(step => step.OfType<RemoveWeights>())],
        ];
    }
}
