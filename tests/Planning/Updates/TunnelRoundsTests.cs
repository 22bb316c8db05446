using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Tunnels;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed class TunnelRoundsTests
{
    [Fact]
    public void Tables_with_room_for_both_plans_take_one_round()
    {
        var (from, to) = AllMove(9);
        Assert.Same(to, Assert.Single(TunnelRounds.Plan(from, to, _ => 18, new(), 0.1).Plans));
    }

    [Fact]
    public void A_tenth_of_free_room_takes_nine_rounds_at_full_rates()
    {
        var (from, to) = AllMove(9);
        var plans = TunnelRounds.Plan(from, to, _ => 10, new(), 0.1).Plans;

        Assert.Equal(9, plans.Length);
        Assert.All(plans, plan => Assert.All(plan.Flows, planned => Assert.Equal(10, planned.RateMbps)));
    }

    [Fact]
    public void A_full_table_is_named()
    {
        var (from, to) = AllMove(9);
        Assert.Contains("rule table of a (size 9)", TunnelRounds.Plan(from, to, _ => 9, new(), 0.1).Refusal);
    }

    [Fact]
    public void The_verifier_passes_the_rounds_and_sees_a_smaller_table_or_a_lost_round()
    {
        var (from, to) = AllMove(9);
        var outcome = RoundsPlanner.Plan(from, to, new(), _ => 12, new(), TestContext.Current.CancellationToken);
        var update = Assert.IsType<UpdateInRounds>(outcome.Update);
        var limits = new SafetyLimits { Rules = 12 };

        Assert.Empty(UpdateVerifier.Check(from, to, update, limits).Faults);
        Assert.Contains(
            "Round 1: With the old and new tunnels together, node a holds 12 entries of 11.",
            UpdateVerifier.Check(from, to, update, limits with { Rules = 11 }).Faults);
        Assert.False(UpdateVerifier.Check(from, to, update with { Rounds = update.Rounds.RemoveAt(0) }, limits).IsSafe);
        Assert.False(UpdateVerifier.Check(from, to, update with { Rounds = update.Rounds[..^1] }, limits).IsSafe);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 2)]
    public void Every_round_fits_the_tables_and_has_a_safe_update(int perTunnelStart, int perFlow)
    {
        var (costs, longest) = (new RuleCosts { PerTunnelStart = perTunnelStart, PerFlow = _ => perFlow }, 0);
        for (var seed = 0; seed < 15; seed++)
        {
            var pair = RandomPlans.Pair(seed, 8, 60);
            var (from, to) = (Carrying(pair.From, pair.From.Flows.Skip(5)), Carrying(pair.To, pair.To.Flows.SkipLast(5)));
            int? SizeOf(string node) => (int)Math.Ceiling(Math.Max(Entries(costs, node, from), Entries(costs, node, to)) / 0.9) + 1;
            var limits = new SafetyLimits { RulesOf = SizeOf, Costs = costs };

            var plans = TunnelRounds.Plan(from, to, SizeOf, costs, 0.1).Plans;

            Assert.InRange(plans.Length, 1, 9);
            Assert.Same(to, plans[^1]);
            longest = Math.Max(longest, plans.Length);
            foreach (var (before, after) in plans.Prepend(from).Zip(plans))
            {
                Assert.Empty(PlanVerifier.Check(after, new SafetyLimits()).Faults);
                Assert.All(to.Links, link => Assert.True(Entries(costs, link.To, before, after) <= SizeOf(link.To)));
                var outcome = UpdatePlanner.Plan(before, after, new(), TestContext.Current.CancellationToken);
                Assert.Empty(UpdateVerifier.Check(before, after, outcome.Update!, limits).Faults);
            }
        }

        Assert.InRange(longest, 3, 9);
    }

    private static int Entries(RuleCosts costs, string node, params Plan[] plans)
    {
        PlannedFlow[] flows = [.. plans.SelectMany(plan => plan.Flows).Where(planned => !planned.Tunnels.IsEmpty)];
        Route[] routes = [.. flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route).Distinct()];
        return (costs.PerTunnelStart * routes.Count(route => route.Links[0].Split('>')[0] == node))
            + routes.SelectMany(route => route.Links).Count(link => link.Split('>')[1] == node)
            + flows.Select(planned => planned.Flow).Distinct().Where(flow => flow.Source == node).Sum(f => costs.PerFlow(f.Destination));
    }

    private static Plan Carrying(Plan plan, IEnumerable<PlannedFlow> flows) =>
        plan with { Flows = [.. flows.Select(flow => flow with { Tunnels = flow.Tunnels.RemoveAll(tunnel => tunnel.RateMbps == 0) })] };

    private static PlanChange AllMove(int flows)
    {
        var moves = Enumerable.Range(0, flows).Select(i => (Name: $"f{i}", 10.0, Old: $"a old{i} b", New: $"a new{i} b")).ToArray();
        var (from, to) = Moving(Links(100, [.. moves.SelectMany(move => new[] { move.Old, move.New })]), moves);
        return new(Carrying(from, from.Flows), Carrying(to, to.Flows));
    }
}
