using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation.Linear;

public sealed class ExactAllocatorTests
{
    private static readonly PlanningOptions Exact = new() { Allocator = "exact" };

    [Fact]
    public void No_flow_can_gain_except_from_one_that_has_no_more_for_its_weight() => RandomCase.ForProblems(45, problem =>
    {
        var rates = new ExactAllocator().Feasible(problem);

        foreach (var flow in Enumerable.Range(0, problem.FlowCount).Where(flow => Rate(flow) < problem.DemandMbps[flow] * (1 - 1e-6)))
        {
            var most = Oracle.Best(
                problem, other => Level(other) <= Level(flow) * (1 + 1e-5) ? Rate(other) : 0, (other, _) => other == flow ? 1 : 0);
            Assert.Equal(most, Rate(flow), 1e-6 + (1e-4 * most));
        }

        double Rate(int flow) => problem.RateOf(rates, flow);

        double Level(int flow) => Rate(flow) / problem.Weight[flow];
    });

    [Fact]
    public void No_routing_of_the_same_rates_has_lower_latency() =>
        RandomCase.ForProblems(45, problem => Oracle.AssertLowestLatency(problem, new ExactAllocator().Feasible(problem)));

    [Fact]
    public void Each_bottleneck_has_a_level_of_its_own_however_far_apart_they_are()
    {
        var line = new Wiring().Cable("a", "b", 3).Cable("b", "c", 3e6).Build();

        var plan = For(
            line,
            [Flow("a", "b", 1e9), Flow("a", "c", 1e9) with { Weight = 2 }, Flow("b", "c", 1e9), Flow("c", "a", 0.001), Flow("b", "a", 7)],
            Exact);

        Assert.Equal([1, 2, 2_999_998, 0.001, 2.999], plan.Rates());
    }

    [Fact]
    public void A_flow_takes_a_longer_path_when_that_lets_another_have_as_much()
    {
        var network = new Wiring().Cable("a", "b").Cable("b", "c").Cable("a", "c", 600, 50).Build();

        var plan = For(network, [Flow("a", "c", 5000), Flow("b", "c", 5000)], Exact);

        Assert.Equal([800, 800], plan.Rates());
        Assert.Equal([("a>b b>c", 200), ("a>c", 600)], plan.Flows[0].Split());
    }
}
