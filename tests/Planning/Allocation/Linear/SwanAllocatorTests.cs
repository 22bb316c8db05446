using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation.Linear;

public sealed class SwanAllocatorTests
{
    private static readonly PlanningOptions Swan = new() { Allocator = "swan" };

    [Fact]
    public void A_long_flow_gets_its_fair_share_though_two_short_ones_would_carry_more()
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Build();

        Assert.Equal([500, 500, 500], For(line, [Flow("a", "c", 2000), Flow("a", "b", 2000), Flow("b", "c", 2000)], Swan).Rates());
    }

    [Fact]
    public void A_small_demand_is_met_and_the_rest_is_shared_by_weight()
    {
        var star = new Wiring().Cable("a", "hub").Mesh(["hub"], ["x", "y", "z"]).Build();

        var plan = For(star, [Flow("a", "x", 40), Flow("a", "y", 5000), Flow("a", "z", 5000) with { Weight = 3 }], Swan);

        Assert.Equal([40, 240, 720], plan.Rates());
    }

    [Fact]
    public void Only_what_does_not_fit_on_a_shorter_path_takes_a_longer_one()
    {
        var network = new Wiring().Cable("a", "b", 1000, 9).Cable("a", "b", 1000, 1).Cable("a", "b", 1000, 5).Build();

        Assert.Equal([("a>b#2", 1000), ("a>b#3", 300)], For(network, [Flow("a", "b", 1300)], Swan).Flows[0].Split());
    }

    [Theory]
    [InlineData(2, 1, 488, 512)]
    [InlineData(10, 1, 100, 900)]
    [InlineData(2, 5000, 0, 1000)]
    public void Within_the_last_range_throughput_wins_over_fairness(double alpha, double unitMbps, double longMbps, double shortMbps)
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Build();
        var options = Swan with { Alpha = alpha, UnitMbps = unitMbps };

        var plan = For(line, [Flow("a", "c", 2000), Flow("a", "b", 2000), Flow("b", "c", 2000)], options);

        Assert.Equal([longMbps, shortMbps, shortMbps], plan.Rates());
    }

    [Theory]
    [InlineData(1e-3, 1e18)]
    [InlineData(1e9, 1e10)]
    public void The_size_of_the_numbers_does_not_matter(double capacityMbps, double demandMbps)
    {
        var line = new Wiring().Cable("a", "b", capacityMbps).Cable("b", "c", 1e6 * capacityMbps).Build();

        var plan = For(line, [Flow("a", "b", demandMbps), Flow("a", "c", demandMbps), Flow("c", "b", demandMbps)], Swan);

        Assert.All(plan.Flows[..2], flow => Assert.Equal(0.5, flow.RateMbps / capacityMbps, 1e-6));
    }
}
