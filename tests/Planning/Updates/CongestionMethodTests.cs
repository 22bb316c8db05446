using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Congestion;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed class CongestionMethodTests
{
    private static readonly UpdateOptions Lowest = new() { Method = "min-congestion" };
    private static readonly UpdateOptions Bounded = new() { Method = "bounded" };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("swap", 1.3333, 1.0, 0.8889, 0.8333, 0.8)]
    [InlineData("swap-tight", 1.8, 1.35, 1.2, 1.125, 1.08)]
    [InlineData("swap-full", 2.0, 1.5, 1.3333, 1.25, 1.2)]
    [InlineData("three-flows", 2.0, 1.1, 1.0667, 1.0, 1.0)]
    [InlineData("three-flows-whole", 2.0, 1.2, 1.2, 1.2, 1.2)]
    [InlineData("straggler", 1.5, 1.0, 1.0, 1.0, 1.0)]
    public void The_papers_cases_reach_their_lowest_peaks(string name, params double[] peaks)
    {
        foreach (var (steps, exact) in Enumerable.Range(1, 5).SelectMany(steps => new[] { (steps, false), (steps, true) }))
        {
            var update = Verified(PaperCases.Named(name), Lowest with { Steps = steps, Exact = exact });
            Assert.Equal(peaks[steps - 1], update.PeakLoad, 1e-4);
            Assert.Equal(steps, update.Steps);
        }
    }

    [Theory]
    [InlineData("swap", 1, 2)]
    [InlineData("swap", 0.8, 5)]
    [InlineData("swap-tight", 1, 9)]
    [InlineData("swap-full", 1.2, 5)]
    [InlineData("three-flows", 1, 4)]
    [InlineData("three-flows-whole", 1.2, 2)]
    [InlineData("straggler", 1, 2)]
    [InlineData("straggler", 1.5, 1)]
    public void Bounded_takes_the_fewest_steps(string name, double maxLoad, int steps) =>
        Assert.Equal(steps, Verified(PaperCases.Named(name), Bounded with { MaxLoad = maxLoad }).Steps);

    [Fact]
    public void Insertion_alone_takes_more_steps()
    {
        var transition = TransitionBuilder.Build(PaperCases.SwapTight.From, PaperCases.SwapTight.To);
        var search = new PeakSearch(transition, PeakLimits.OfCapacity(transition), IsExact: false, 0, Cancellation) { Target = 1 };
        Assert.Equal(16, new InsertionSearch(search).Insert(99).Steps);
    }

    [Theory]
    [InlineData("swap-full", 1, 5, "1.2000")]
    [InlineData("three-flows-whole", 1, null, "1.2000")]
    [InlineData("swap", 0.5, 5, "0.8000")]
    public void A_bound_out_of_reach_is_refused_with_the_best_peak(string name, double maxLoad, int? steps, string peak) =>
        Assert.Contains(
            $"best peak found is {peak}",
            Plan(PaperCases.Named(name), Bounded with { MaxLoad = maxLoad, Steps = steps }).Refusal);

    [Fact]
    public void The_heuristic_lies_between_rounding_and_the_exact_answer()
    {
        var gaps = new List<double>();
        for (var seed = 0; seed < 20; seed++)
        {
            var (plans, options) = (Mixed(seed, 8), Lowest with { Steps = 2 + (seed % 2), Seed = seed });
            var (greedy, exact) = (Verified(plans, options).PeakLoad, Verified(plans, options with { Exact = true }).PeakLoad);
            var rounded = new PeakComparison(plans.From, plans.To, seed, Cancellation).Relax(options.Steps!.Value, draws: 1).Roundings[0];
            Assert.InRange(greedy, exact - 1e-3, rounded.PeakLoad + 1e-6);
            gaps.Add(greedy / exact);
        }

        Assert.InRange(gaps.Average(), 0.999, 1.03);
    }

    [Fact]
    public void A_seed_gives_the_same_update_again() =>
        Assert.Equal(Tunnels(Verified(Mixed(1, 30), Lowest with { Seed = 7 })), Tunnels(Verified(Mixed(1, 30), Lowest with { Seed = 7 })));

    [Theory]
    [InlineData("min-congestion")]
    [InlineData("bounded")]
    public void A_large_update_is_not_solved_exactly(string method) =>
        Assert.Contains("too large to solve exactly", Plan(Mixed(1, 300), new() { Method = method, Exact = true }).Refusal);

    [Theory]
    [InlineData("min-congestion")]
    [InlineData("bounded")]
    public void An_overloaded_link_gets_no_worse_and_hides_no_other_peak(string method)
    {
        var failed = Moving([.. Links(100, "c d"), .. Links(1000, "c e d")], ("out", 300, "c d", "c e d"), ("in", 50, "c e d", "c d"));
        var update = Verified(Beside(PaperCases.Swap, failed), new() { Method = method, Steps = 2 });

        Assert.Equal(3, update.PeakLoad, 1e-6);
        var swapping = update.Stages[1].Flows.Where(flow => flow.Name is "A" or "B");
        Assert.All(swapping, flow => Assert.Equal(500, flow.Tunnels[0].RateMbps, 1e-3));
        Assert.Contains("overload on link c>d", Plan(failed, new() { Method = method, Steps = 1 }).Refusal);
    }

    [Fact]
    public void Flows_that_hinder_nobody_move_once_or_not_at_all()
    {
        var bystanders = Moving(Links(1000, "c d", "c e d"), ("moves", 100, "c d", "c e d"), ("stays", 100, "c d", "c d"));
        var update = Verified(Beside(PaperCases.Swap, bystanders), Lowest with { Steps = 4 });

        int Splits(string name) => update.Stages.Select(stage => stage.Flows.Single(flow => flow.Name == name)).Distinct().Count();
        Assert.Equal((2, 1), (Splits("moves"), Splits("stays")));
        Assert.Equal(1, Verified(bystanders, Lowest).Steps);
    }

    [Fact]
    public void Staged_places_hundreds_of_unsplittable_flows_without_congestion()
    {
        var swaps = Enumerable.Range(0, 200).Select(i => ($"f{i}", 12.0, i % 2 == 0 ? "a b" : "a c b", i % 2 == 0 ? "a c b" : "a b"));
        var (from, to) = Moving(Links(1500, "a b", "a c b"), [.. swaps]).WithFlows(flow => flow with { Splittable = false });

        var update = Assert.IsType<StagedUpdate>(Plan(new(from, to), new()).Update);

        Assert.Empty(UpdateVerifier.Check(from, to, update, new SafetyLimits()).Faults);
        Assert.InRange(update.Steps, 4, 9);
    }

    private static PlanChange Beside(PlanChange one, PlanChange other) => new(
        new([.. one.From.Links, .. other.From.Links], [.. one.From.Flows, .. other.From.Flows]),
        new([.. one.To.Links, .. other.To.Links], [.. one.To.Flows, .. other.To.Flows]));

    private static PlanChange Mixed(int seed, int flows)
    {
        var plans = RandomPlans.Pair(seed, 5, flows, crowded: true);
        var split = plans.From.Flows.Concat(plans.To.Flows).Where(planned => planned.Tunnels.Count(tunnel => tunnel.RateMbps > 0) > 1)
            .Select(planned => planned.Flow.Name).ToHashSet();
        return plans.WithFlows(flow => flow with { Splittable = split.Contains(flow.Name) });
    }

    private static Tunnel[] Tunnels(StagedUpdate update) => [.. update.Stages.SelectMany(stage => stage.Flows).SelectMany(f => f.Tunnels)];

    private static UpdateOutcome Plan(PlanChange plans, UpdateOptions options) =>
        UpdatePlanner.Plan(plans.From, plans.To, options, Cancellation);

    private static StagedUpdate Verified(PlanChange plans, UpdateOptions options)
    {
        var outcome = Plan(plans, options);
        Assert.True(outcome.IsFound, outcome.Refusal);
        var limits = new SafetyLimits { MaxLoad = options.Method == "bounded" ? options.MaxLoad ?? 1 : outcome.Update.PeakLoad };
        Assert.Empty(UpdateVerifier.Check(plans.From, plans.To, outcome.Update, limits).Faults);
        return (StagedUpdate)outcome.Update;
    }
}
