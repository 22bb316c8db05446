using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Bench.Updates;

internal sealed record Timed(string Setting, double OneShotMs, double StagedMs, double DynamicMs, int Steps, bool IsLimited);

/// <summary>One update by each method, at held rates. None is charged for a split that its switch holds already.</summary>
internal sealed class Contest
{
    private readonly Plan _from;
    private readonly Plan _to;
    private readonly StagedUpdate _staged;
    private readonly CancellationToken _cancellationToken;

    public Contest(Plan from, Plan to, CancellationToken cancellationToken)
    {
        var heldMbps = from.Flows.Concat(to.Flows)
            .AggregateBy(planned => planned.Flow.Name, double.MaxValue, (least, planned) => Math.Min(least, planned.RateMbps))
            .ToDictionary();
        (_from, _to, _cancellationToken) = (AtHeldRates(from), AtHeldRates(to), cancellationToken);
        var outcome = UpdatePlanner.Plan(_from, _to, new UpdateOptions { Method = "staged" }, cancellationToken);
        _staged = outcome.Update as StagedUpdate ?? throw new BenchException($"The method staged refused an update: {outcome.Refusal}");

        Plan AtHeldRates(Plan plan) => new(plan.Links, [.. plan.Flows.Where(planned => heldMbps[planned.Flow.Name] > 0)
            .Select(planned => planned.At(heldMbps[planned.Flow.Name]))]);
    }

    public Timed Run(string setting, ModelledClock clock)
    {
        var direct = _staged with { Stages = [_staged.Stages[0], _staged.Stages[^1]] };
        var dynamic = new DynamicSchedule(new(_from, _to) { WholeWeights = true });
        return new(
            setting,
            TimeMs(new AllAtOnce(new StagedSchedule(_from, _to, direct))),
            TimeMs(new StagedSchedule(_from, _to, _staged)),
            TimeMs(dynamic),
            _staged.Steps,
            dynamic.LimitedFlows > 0);

        double TimeMs(IUpdateSchedule schedule) =>
            clock.Run(new ChangesOnly(schedule, _from), _cancellationToken).Select(timed => timed.EndMs).DefaultIfEmpty().Max();
    }

    /// <summary>Sends everything without waiting, which is unsafe and the fastest that any method can be.</summary>
    private sealed class AllAtOnce(IUpdateSchedule inner) : IUpdateSchedule
    {
        public bool IsFinished => inner.IsFinished;

        public IReadOnlyList<Operation> Start()
        {
            var all = inner.Start().ToList();
            for (var i = 0; i < all.Count; i++)
            {
                inner.Finish(all[i]);
                all.AddRange(inner.Start());
            }

            return all;
        }

        public void Finish(Operation operation)
        {
        }
    }

    /// <summary>Finishes a split at once if its whole weights are those in force, as the controller does.</summary>
    private sealed class ChangesOnly(IUpdateSchedule inner, Plan from) : IUpdateSchedule
    {
        private readonly Dictionary<string, ImmutableArray<Tunnel>> _splits =
            from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Tunnels);

        public bool IsFinished => inner.IsFinished;

        public IReadOnlyList<Operation> Start()
        {
            var changes = new List<Operation>();
            while (inner.Start() is [_, ..] started)
            {
                foreach (var operation in started)
                {
                    if (operation is SetSplit split && !Changes(split))
                    {
                        inner.Finish(operation);
                    }
                    else
                    {
                        changes.Add(operation);
                    }
                }
            }

            return changes;
        }

        public void Finish(Operation operation) => inner.Finish(operation);

        private bool Changes(SetSplit split)
        {
            var before = _splits[split.Flow.Name];
            _splits[split.Flow.Name] = split.Tunnels;
            return !SplitRounding.At(before, 1).ToHashSet().SetEquals(SplitRounding.At(split.Tunnels, 1));
        }
    }
}
