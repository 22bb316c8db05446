using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation.Linear;

public sealed class ThroughputAllocatorTests
{
    private static readonly PlanningOptions Throughput = new() { Allocator = "throughput" };

    [Fact]
    public void It_carries_the_most_traffic_on_the_shortest_paths() => RandomCase.ForProblems(45, problem =>
    {
        var rates = new ThroughputAllocator().Feasible(problem);

        var most = Oracle.Best(problem, _ => 0, (_, _) => 1);
        Assert.Equal(most, rates.Sum(), 1e-6 + (1e-5 * most));
        Oracle.AssertLowestLatency(problem, rates);
    });

    [Fact]
    public void No_weight_makes_up_for_lost_traffic()
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Build();

        var plan = For(line, [Flow("a", "c", 2000) with { Weight = 100 }, Flow("a", "b", 2000), Flow("b", "c", 2000)], Throughput);

        Assert.Equal([0, 1000, 1000], plan.Rates());
    }

    [Theory]
    [InlineData(1, 200, 800)]
    [InlineData(2, 800, 200)]
    public void Of_flows_that_would_carry_as_much_the_heavier_wins_and_then_the_shorter(double weight, double farMbps, double nearMbps)
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Build();

        var plan = For(line, [Flow("a", "c", 800) with { Weight = weight }, Flow("a", "b", 800)], Throughput);

        Assert.Equal([farMbps, nearMbps], plan.Rates());
    }
}
