using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Stability;
using SwanOrleans.Planning.Tests.Allocation;
using SwanOrleans.Planning.Tests.Sites;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Stability;

public sealed class StabilityTests
{
    private static readonly Network Twins = new Wiring().Cable("a", "b", 100).Cable("a", "b", 100).Cable("b", "c", 1000).Build();
    private static readonly Network Detour = new Wiring().Cable("a", "b", 100).Cable("a", "c", 100).Cable("c", "b", 100).Build();

    [Fact]
    public void The_same_inputs_give_the_very_same_plan_without_the_allocator()
    {
        var first = Replan(Twins, [Flow("a", "b", 150)], null);

        var second = Replan(Twins, [Flow("a", "b", 150)], first, _ => throw new InvalidOperationException());

        Assert.Equal(first.Flows, second.Flows);
    }

    [Theory]
    [InlineData("demand")]
    [InlineData("capacity")]
    [InlineData("option")]
    [InlineData("edited")]
    [InlineData("hurried")]
    [InlineData("forbidden now")]
    [InlineData("forbidden then")]
    public void Any_difference_has_the_plan_made_again(string difference)
    {
        Func<Route, bool> second = route => route.Links[0] == "a>b#2";
        var request = new AllocationRequest
        {
            Hurry = new(difference == "hurried"),
            IsForbidden = difference == "forbidden then" ? second : null,
        };
        var first = Replan(Twins, [Flow("a", "b", 50)], null, request: request);
        var asked = false;

        Replan(
            difference == "capacity" ? Twins.WithCapacities(_ => 200) : Twins,
            [Flow("a", "b", difference == "demand" ? 50.000001 : 50)],
            difference == "edited" ? first with { Flows = [first.Flows[0].At(1)] } : first,
            problem =>
            {
                asked = true;
                return new(new double[problem.CandidateCount]);
            },
            new() { Scratch = difference == "option" ? 0.2 : 0.1 },
            new() { IsForbidden = difference == "forbidden now" ? second : null });

        Assert.True(asked);
    }

    [Theory]
    [InlineData("a>b", 150, "a>b")]
    [InlineData("a>x x>b", 50, "a>x")]
    [InlineData("a>b", double.NaN, "NaN")]
    public void A_forged_fingerprint_does_not_get_an_unsafe_plan_past_the_verifier(string route, double rateMbps, string fault)
    {
        var flow = Flow("a", "b", 150);
        var roomy = SiteView.Of(Twins.WithCapacities(_ => 1000)).Links;
        var forged = Forge(new(roomy, [new(flow, rateMbps, [new(Wiring.Route(route), rateMbps)])]), flow);

        var plan = Replan(Twins, [flow], forged);

        Assert.Contains(PlanVerifier.Check(plan, new()).Faults, found => found.Contains(fault, StringComparison.Ordinal));
    }

    [Fact]
    public void A_forged_fingerprint_cannot_change_the_flows()
    {
        var flow = Flow("a", "b", 50);

        Assert.All(
            [On(), On((Flow("a", "b", 90), "a>b")), On((Flow("x", "y", 50), "x>y"))],
            other => Assert.Equal(flow, Assert.Single(Replan(Twins, [flow], Forge(other, flow)).Flows).Flow));
    }

    [Fact]
    public void The_allocator_starts_from_the_old_rates_and_prices_and_may_use_old_tunnels_beyond_the_shortest()
    {
        var first = Replan(Detour, [Flow("a", "b", 150)], null, problem => new([100, 50], [new(7, 2), .. new LinkPrice[5]]));
        ClassProblem? seen = null;

        var second = Replan(Detour, [Flow("b", "c", 1), Flow("a", "b", 160)], first, Answer, new() { Paths = 1 });

        Assert.Equal([0, 100, 50], seen!.StartMbps!);
        Assert.Equal(new(7, 2), seen.StartPrices![0]);
        Assert.Equal([("a>b", 100), ("a>c c>b", 60)], second.Flows[1].Split());

        ClassSolution Answer(ClassProblem problem)
        {
            seen = problem;
            return new([1, 100, 60]);
        }
    }

    [Theory]
    [InlineData("a>c")]
    [InlineData("c>b")]
    [InlineData("a>c c>a a>b")]
    [InlineData("a>x x>b")]
    public void An_old_tunnel_that_is_no_path_is_dropped(string route) =>
        Assert.Equal([("a>b", 100)], Replan(Detour, [Flow("a", "b", 150)], On((Flow("a", "b", 9), route)), options: new() { Paths = 1 })
            .Flows[0].Split().Select(tunnel => (tunnel.Route, Math.Round(tunnel.RateMbps))));

    [Fact]
    public void Flows_that_the_allocator_swaps_between_full_links_are_swapped_back()
    {
        Flow[] flows = [Flow("a", "b", 100), Flow("a", "c", 100)];

        var plan = Replan(Twins, flows, On((flows[0], "a>b#2"), (flows[1], "a>b b>c")), _ => new([100, 0, 0, 100]));

        Assert.Equal([("a>b#2", 100), ("a>b b>c", 100)], plan.Flows.SelectMany(flow => flow.Split()));
    }

    [Fact]
    public void An_old_split_gives_way_when_it_is_slower_or_no_longer_fits()
    {
        var (small, large) = (Flow("a", "b", 50), Flow("a", "b", 150));

        Assert.Equal([("a>b", 50)], Replan(Detour, [small], On((small, "a>c c>b")), _ => new([50, 0])).Flows[0].Split());
        Assert.Equal([("a>b", 75), ("a>b#2", 75)], Replan(Twins, [large], On((small, "a>b")), _ => new([75, 75])).Flows[0].Split());
    }

    [Fact]
    public void Plans_stay_safe_through_drift_and_failures_whatever_the_allocator_answers() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        var random = new Random(seed);
        var whole = Wiring.Random(random);
        var flows = Wiring.RandomFlows(whole, random);
        Plan? plan = null;
        for (var round = 0; round < 4; round++)
        {
            var network = Failures.Apply(whole, random.GetItems(whole.Wires.AsSpan(), random.Next(2)).Select(wire => wire.Name));
            flows = [.. flows.Select(flow => flow with { DemandMbps = flow.DemandMbps * (0.95 + (0.1 * random.NextDouble())) })];

            plan = Replan(
                network, flows, plan, problem => new(random.GetItems([0, 0, 3, 1e7], problem.CandidateCount)), new() { Paths = 4 - round });

            Assert.Empty(PlanVerifier.Check(plan, new() { Scratch = 0.1 }).Faults);
        }
    });

    [Fact]
    public Task Every_allocator_can_be_warmed_up() => Task.WhenAll(
        PlanningOptions.AllocatorNames.Select(name => Planner.WarmUp(new() { Allocator = name }, TestContext.Current.CancellationToken)));

    private static Plan Forge(Plan plan, Flow flow) =>
        new Fingerprint(new Planner().FindPaths(SiteView.Of(Twins), [flow], new(), TestContext.Current.CancellationToken), new(), new())
            .Mark(plan);

    private static Plan On(params (Flow Flow, string Route)[] flows) =>
        new([], [.. flows.Select(old => new PlannedFlow(old.Flow, 1, [new(Wiring.Route(old.Route), 1)]))]);

    private static Plan Replan(
        Network network,
        Flow[] flows,
        Plan? previous,
        Func<ClassProblem, ClassSolution>? answer = null,
        PlanningOptions? options = null,
        AllocationRequest? request = null)
    {
        var planner = answer is null ? new Planner() : new Planner { CreateAllocator = _ => new Scripted(answer) };
        var paths = planner.FindPaths(SiteView.Of(network), flows, options ??= new(), TestContext.Current.CancellationToken);
        return planner.Allocate(paths, options, (request ?? new()) with { Previous = previous }, TestContext.Current.CancellationToken);
    }

    private sealed class Scripted(Func<ClassProblem, ClassSolution> answer) : IAllocator
    {
        public ClassSolution Allocate(ClassProblem problem, Effort effort) => answer(problem);
    }
}
