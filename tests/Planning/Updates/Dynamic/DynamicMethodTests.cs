using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates.Dynamic;

public sealed class DynamicMethodTests
{
    private static readonly UpdateOptions Options = new() { Method = "dynamic" };

    [Theory]
    [InlineData("S3", 100, 200)]
    [InlineData("S4", 300, 300)]
    [InlineData("S2", 300, 400)]
    public void A_straggler_delays_only_what_depends_on_it(string slow, double slowMs, double finishedMs)
    {
        var update = Verified(PaperCases.Straggler, Options with { SlowSwitches = new Dictionary<string, double> { [slow] = slowMs } });

        Assert.Equal(finishedMs, update.Moves.Max(move => move.EndMs));
    }

    [Theory]
    [InlineData("swap", false)]
    [InlineData("swap-tight", false)]
    [InlineData("three-flows", false)]
    [InlineData("swap-full", true)]
    [InlineData("three-flows-whole", true)]
    public void A_rate_is_limited_only_where_no_order_of_moves_will_do(string name, bool isLimited)
    {
        var plans = PaperCases.Named(name);

        Assert.Equal(isLimited, Limited(plans, Verified(plans, Options)).Any());
    }

    [Fact]
    public void Room_that_a_cycle_needs_is_kept_from_a_flow_outside_it()
    {
        // The point of Dionysus, Figure 3. Outside could move at once, but then A and B could never swap.
        var plans = Moving(
            [.. Links(10, "u v", "s t"), .. Links(5, "p q"), .. Links(100, "a p", "a u", "b p", "b u", "c u", "c s", "q x", "v x", "t x")],
            ("Outside", 5, "c s t x", "c u v x"),
            ("A", 5, "a p q x", "a u v x"),
            ("B", 5, "b u v x", "b p q x")).WithFlows(flow => flow with { Splittable = false });

        var update = Verified(plans, Options);

        Assert.Equal(["A", "B", "Outside"], update.Moves.Select(move => move.Flow));
    }

    [Theory]
    [InlineData(TrafficClass.Interactive, TrafficClass.Elastic, "B")]
    [InlineData(TrafficClass.Elastic, TrafficClass.Interactive, "A")]
    [InlineData(TrafficClass.Elastic, TrafficClass.Background, "B")]
    public void The_lowest_class_is_limited_and_not_to_nothing(TrafficClass classOfA, TrafficClass classOfB, string limited)
    {
        var plans = PaperCases.SwapFull.WithFlows(flow => flow with { Class = flow.Name == "A" ? classOfA : classOfB });

        var moves = Limited(plans, Verified(plans, Options with { Scratch = 0 })).ToList();

        Assert.Equal([limited], moves.Select(move => move.Flow).Distinct());
        Assert.All(moves, move => Assert.InRange(move.Tunnels.Sum(tunnel => tunnel.RateMbps), 999, 1500));
    }

    [Theory]
    [InlineData(Forwarding.Tunnels)]
    [InlineData(Forwarding.Wcmp)]
    public void Random_updates_pass_the_verifier(Forwarding forwarding)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var plans = RandomPlans.Pair(seed, 5, 30, crowded: seed % 2 == 0)
                .WithFlows(flow => flow with { Class = seed % 5 == 0 ? TrafficClass.Elastic : flow.Class });
            var slow = new Dictionary<string, double> { ["n0"] = 30, ["n1"] = 710 };

            Assert.NotEmpty(Verified(plans, Options with { Forwarding = forwarding, SlowSwitches = slow }).Moves);
        }
    }

    [Fact]
    public void A_new_plan_that_overloads_a_link_is_refused()
    {
        var (from, to) = PaperCases.Straggler;

        Assert.Contains("S3>S5", Plan(new(from, to.WithCapacity("S3>S5", 100)), Options).Refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void Tunnels_that_form_a_loop_cannot_be_forwarded_hop_by_hop()
    {
        var plan = new Plan(Links(10, "a b c d", "a c b d"), [Elastic("F", ("a b c d", 1), ("a c b d", 1))]);

        Assert.Contains("loop", Plan(new(plan, plan), Options with { Forwarding = Forwarding.Wcmp }).Refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("S1", 0, "at S1 takes 0 ms")]
    [InlineData("S1", double.NaN, "at S1 takes NaN ms")]
    [InlineData("S9", 5, "switch 'S9'")]
    public void A_bad_slow_switch_is_named(string name, double ms, string fault)
    {
        var options = Options with { SlowSwitches = new Dictionary<string, double> { [name] = ms } };

        var error = Assert.Throws<ArgumentException>(() => Plan(PaperCases.Straggler, options));

        Assert.Contains(fault, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_graph_shows_bottlenecks_and_keeps_names_inside_their_labels()
    {
        var (from, to) = PaperCases.Straggler.WithFlows(flow => flow with { Name = flow.Name + "\"];\n\\N&lt;" });

        var dot = UpdatePlanner.DependencyGraphDot(from, to, Options);

        Assert.Contains("""label="move F1\"]; \\N&amp;lt; at S1"];""", dot, StringComparison.Ordinal);
        Assert.Contains("S2>S5 (protected): 0 Mbps free", dot, StringComparison.Ordinal);
        Assert.DoesNotContain("S3>S5 (protected)", dot, StringComparison.Ordinal);
    }

    private static UpdateOutcome Plan(PlanChange plans, UpdateOptions options) =>
        UpdatePlanner.Plan(plans.From, plans.To, options, TestContext.Current.CancellationToken);

    private static DynamicUpdate Verified(PlanChange plans, UpdateOptions options)
    {
        var update = Assert.IsType<DynamicUpdate>(Plan(plans, options).Update);
        Assert.Empty(UpdateVerifier.Check(plans.From, plans.To, update, new SafetyLimits { Scratch = options.Scratch }).Faults);
        return update;
    }

    private static IEnumerable<Move> Limited(PlanChange plans, DynamicUpdate update) => update.Moves.Where(move =>
        move.Tunnels.Sum(tunnel => tunnel.RateMbps) < plans.To.Flows.Single(planned => planned.Flow.Name == move.Flow).RateMbps - 1e-3);
}
