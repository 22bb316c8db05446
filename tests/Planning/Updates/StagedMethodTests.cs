using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Staged;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed class StagedMethodTests
{
    [Theory]
    [InlineData("swap", 2)]
    [InlineData("swap-tight", 9)]
    [InlineData("three-flows", 4)]
    [InlineData("straggler", 2)]
    public void The_papers_cases_take_their_fewest_steps(string name, int steps)
    {
        var update = Verified(PaperCases.Named(name));

        Assert.Equal(steps, update.Steps);
        Assert.Equal(1, update.PeakLoad, 1e-7);
    }

    [Theory]
    [InlineData("swap-full", "p>q")]
    [InlineData("three-flows-whole", "R1>R2")]
    public void A_case_with_no_safe_update_is_refused_with_its_links(string name, string link) =>
        Assert.Contains(link, Plan(PaperCases.Named(name), new()).Refusal);

    [Theory]
    [InlineData(0.1, 9)]
    [InlineData(0.3, 3)]
    [InlineData(1.0 / 3, 2)]
    [InlineData(0.75, 1)]
    [InlineData(1e-300, 99)]
    [InlineData(0, 9)]
    public void The_search_ends_at_the_bound_of_the_theorem(double scratch, int steps) =>
        Assert.Equal(steps, StagedMethod.StepBound(scratch));

    [Fact]
    public void Steps_replaces_the_bound_of_the_theorem()
    {
        Assert.False(Plan(PaperCases.SwapTight, new() { Steps = 8 }).IsFound);
        Assert.False(Plan(PaperCases.SwapAt(1425), new()).IsFound);
        Assert.Equal(19, Verified(PaperCases.SwapAt(1425), new() { Steps = 30 }).Steps);
    }

    [Fact]
    public void Background_traffic_may_overfill_a_link_by_the_scratch_capacity()
    {
        var plans = PaperCases.SwapFull.WithFlows(flow => flow with { Class = TrafficClass.Background });

        Assert.Equal(9, Verified(plans).Steps);
        Assert.Equal(1 / 0.9, Verified(plans).PeakLoad, 1e-7);
        Assert.False(Plan(plans, new() { Scratch = 0 }).IsFound);
    }

    [Fact]
    public void Among_updates_of_the_fewest_steps_the_lowest_peak_is_chosen() =>
        Assert.Equal(1.5 * 900 / 1500, Verified(PaperCases.SwapAt(900)).PeakLoad, 1e-7);

    [Fact]
    public void Identical_plans_take_one_step_that_changes_nothing()
    {
        var update = Verified(new(PaperCases.SwapFull.From, PaperCases.SwapFull.From));

        Assert.Equal(1, update.Steps);
        Assert.Equal<FlowSplit>(update.Stages[0].Flows, update.Stages[1].Flows);
    }

    [Fact]
    public void Flows_are_held_at_the_lower_rate_and_those_that_come_or_go_are_left_out()
    {
        var links = Links(100, "a b", "a c b");
        var from = new Plan(links, [Elastic("f", ("a b", 60), ("a c b", 20)), Elastic("gone", ("a b", 5))]);
        var to = new Plan(links, [Elastic("f", ("a c b", 40)), Elastic("new", ("a b", 5))]);

        var first = Assert.Single(Verified(new(from, to)).Stages[0].Flows);

        Assert.Equal([30, 10], first.Tunnels.Select(tunnel => tunnel.RateMbps));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_flow_that_stays_put_makes_way_only_when_it_must(bool splittable)
    {
        var swap = Moving(Links(100, "a p b", "a q b", "a r b"), ("A", 50, "a p b", "a q b"), ("B", 50, "a q b", "a p b"));
        PlannedFlow[] bystanders =
        [
            Elastic("movable", ("a p b", 50), ("a r b", 0)),
            Elastic("pinned", ("a q b", 50)),
            Elastic("needless", ("a r b", 10), ("a p b", 0)),
        ];
        var plans = new PlanChange(
            swap.From with { Flows = [.. swap.From.Flows, .. bystanders] }, swap.To with { Flows = [.. swap.To.Flows, .. bystanders] });

        var update = Verified(plans.WithFlows(flow => flow with { Splittable = splittable }));

        Assert.Equal(4, update.Steps);
        Assert.Contains(update.Stages, stage => stage.Flows[2].Tunnels.Any(tunnel => tunnel.Route.Equals(Via("a r b"))));
        Assert.Single(update.Stages.Select(stage => stage.Flows[4]).Distinct());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Traffic_leaves_a_failed_link_whether_it_is_missing_or_has_no_capacity(bool missing)
    {
        var (from, to) = Moving(Links(100, "a b", "a p b", "a q b"), ("A", 80, "a b", "a p b"), ("B", 80, "a p b", "a q b"));
        to = missing ? to with { Links = to.Links.RemoveAt(0) } : to.WithCapacity("a>b", 0);

        var update = Verified(new(from, to));

        Assert.Equal(2, update.Steps);
        Assert.Equal(0.8, update.PeakLoad, 1e-7);
    }

    [Fact]
    public void A_link_that_starts_overloaded_never_gets_worse()
    {
        var (from, to) = Moving(Links(100, "a p b", "a q b", "a r b"), ("A", 80, "a p b", "a q b"), ("B", 20, "a r b", "a p b"));

        var update = Verified(new(from, to.WithCapacity("a>p", 40)));

        Assert.Equal(2, update.Steps);
        Assert.Equal(2, update.PeakLoad, 1e-7);
    }

    [Fact]
    public void A_new_plan_that_overloads_a_link_is_refused()
    {
        var outcome = Plan(new(PaperCases.Straggler.From, PaperCases.Straggler.To.WithCapacity("S3>S5", 10)), new());

        Assert.Equal("The new plan itself overloads link S3>S5.", outcome.Refusal);
    }

    [Fact]
    public void Routes_may_end_at_a_switch_of_the_destination_site()
    {
        var plans = PaperCases.Swap.WithFlows(flow => flow with { Destination = "east" });

        var update = Plan(plans, new()).Update!;

        var limits = new SafetyLimits { SiteOf = node => node is "x" or "y" ? "east" : node };
        Assert.Empty(UpdateVerifier.Check(plans.From, plans.To, update, limits).Faults);
    }

    private static UpdateOutcome Plan(PlanChange plans, UpdateOptions options) =>
        UpdatePlanner.Plan(plans.From, plans.To, options, TestContext.Current.CancellationToken);

    private static StagedUpdate Verified(PlanChange plans, UpdateOptions? options = null)
    {
        var outcome = Plan(plans, options ?? new());
        Assert.True(outcome.IsFound, outcome.Refusal);
        Assert.Empty(UpdateVerifier.Check(plans.From, plans.To, outcome.Update, new()).Faults);
        return Assert.IsType<StagedUpdate>(outcome.Update);
    }
}
