using SwanOrleans.Model;
using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed class StagedPropertyTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Plans_with_scratch_capacity_always_have_a_safe_update_and_none_is_shorter()
    {
        var lengths = new HashSet<int>();
        for (var seed = 0; seed < 100; seed++)
        {
            var (from, to) = RandomPlans.Pair(seed, nodes: 4, flows: 3 + (seed % 25), crowded: seed % 2 == 0);
            Assert.Empty(PlanVerifier.Check(from, new()).Faults.AddRange(PlanVerifier.Check(to, new()).Faults));

            var update = Assert.IsType<StagedUpdate>(UpdatePlanner.Plan(from, to, new(), Token).Update);

            Assert.InRange(update.Steps, 1, 9);
            Assert.Empty(UpdateVerifier.Check(from, to, update, new()).Faults);
            Assert.True(SurvivesRandomOrders(to, update.Stages, new Random(seed)), $"Seed {seed} overloads a link.");
            Assert.True(PlainProgramHasSolution(to, update, update.Steps));
            Assert.False(update.Steps > 1 && PlainProgramHasSolution(to, update, update.Steps - 1), $"Seed {seed} has a shorter update.");
            lengths.Add(update.Steps);
        }

        Assert.Superset(new HashSet<int> { 1, 2, 3, 4 }, lengths);
    }

    [Fact]
    public void The_replay_does_catch_an_update_applied_in_one_shot()
    {
        var (from, to) = PaperCases.Swap;
        var stages = Assert.IsType<StagedUpdate>(UpdatePlanner.Plan(from, to, new(), Token).Update).Stages;

        Assert.False(SurvivesRandomOrders(to, [stages[0], stages[^1]], new Random(1)));
    }

    [Fact]
    public void Updates_after_a_failure_or_with_unsplittable_flows_are_safe_whenever_they_are_found()
    {
        var found = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var (from, to) = RandomPlans.Pair(seed, nodes: 4, flows: 10);
            var whole = to.Flows.Where((flow, i) => i % 3 == 0 && flow.Tunnels.Count(t => t.RateMbps > 0) == 1).Select(f => f.Flow.Name);
            var failed = to.Links[seed % to.Links.Length].Name;
            to = to.WithFlows(flow => flow with { Splittable = !whole.Contains(flow.Name) }).WithCapacity(failed, 0);
            to = to with { Flows = to.Flows.RemoveAll(flow => flow.Tunnels.Any(t => t.RateMbps > 0 && t.Route.Links.Contains(failed))) };

            if (UpdatePlanner.Plan(from, to, new(), Token).Update is StagedUpdate update)
            {
                Assert.Empty(UpdateVerifier.Check(from, to, update, new()).Faults);
                found += update.Steps > 1 ? 1 : 0;
            }
        }

        Assert.InRange(found, 10, 60);
    }

    private static bool SurvivesRandomOrders(Plan plan, ImmutableArray<Stage> stages, Random random)
    {
        var now = stages[0].Flows.ToDictionary(split => split.Name);
        foreach (var split in stages.Skip(1).SelectMany(stage => stage.Flows.OrderBy(_ => random.Next())))
        {
            now[split.Name] = split;
            foreach (var (link, flows, limitMbps) in Limits(plan))
            {
                var crossing = flows.SelectMany(flow => now[flow.Flow.Name].Tunnels).Where(tunnel => tunnel.Route.Links.Contains(link));
                if (crossing.Sum(tunnel => tunnel.RateMbps) > limitMbps * (1 + 1e-6))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Figure 7 as printed: every flow, tunnel and link, with none of the planner's reductions.</summary>
    private static bool PlainProgramHasSolution(Plan plan, StagedUpdate update, int steps)
    {
        using var program = new LinearProgram(SolverBackend.Glop);
        void Row(double lower, double upper, IEnumerable<(int Variable, double Value)> terms)
        {
            var row = program.AddRow(lower, upper);
            terms.ToList().ForEach(term => program.SetCoefficient(row, term.Variable, term.Value));
        }

        int[] Rates(PlannedFlow flow, int stage)
        {
            var given = update.Stages[stage == 0 ? 0 : ^1].Flows.Single(split => split.Name == flow.Flow.Name).Tunnels;
            var givenMbps = flow.Tunnels.Select(tunnel => given.FirstOrDefault(other => other.Route.Equals(tunnel.Route)).RateMbps);
            int[] rates = [.. givenMbps.Select(mbps => stage % steps == 0 ? program.AddVariable(mbps, mbps) : program.AddVariable())];
            Row(givenMbps.Sum(), givenMbps.Sum(), rates.Select(rate => (rate, 1.0)));
            return rates;
        }

        var before = plan.Flows.ToDictionary(flow => flow, flow => Rates(flow, 0));
        for (var stage = 1; stage <= steps; stage++)
        {
            var after = plan.Flows.ToDictionary(flow => flow, flow => Rates(flow, stage));
            var larger = plan.Flows.ToDictionary(flow => flow, flow => flow.Tunnels.Select(_ => program.AddVariable()).ToArray());
            foreach (var (most, rate) in before.Concat(after).SelectMany(rates => larger[rates.Key].Zip(rates.Value)))
            {
                Row(0, double.PositiveInfinity, [(most, 1), (rate, -1)]);
            }

            foreach (var (link, flows, limitMbps) in Limits(plan))
            {
                var crossing = flows.SelectMany(flow => larger[flow].Where((_, i) => flow.Tunnels[i].Route.Links.Contains(link)));
                Row(0, limitMbps, crossing.Select(most => (most, 1.0)));
            }

            before = after;
        }

        return program.Solve(Token) == SolveOutcome.Optimal;
    }

    private static IEnumerable<(string Link, IEnumerable<PlannedFlow> Flows, double LimitMbps)> Limits(Plan plan)
    {
        foreach (var link in plan.Links)
        {
            yield return (link.Name, plan.Flows, link.CapacityMbps / 0.9);
            yield return (link.Name, plan.Flows.Where(flow => flow.Flow.Class != TrafficClass.Background), link.CapacityMbps);
        }
    }
}
