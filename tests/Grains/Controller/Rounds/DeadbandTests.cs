using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class DeadbandTests
{
    [Fact]
    public void A_split_that_is_a_little_off_stays_at_a_rate_that_fits()
    {
        var kept = Deadband.Keep(Plan(1000, 500), Plan(1002, 498).Flows, 0.1)!.Flows.Single();

        Assert.Equal(1000, kept.Tunnels[0].RateMbps, 1e-6);
        Assert.Equal(498 / 1002.0, kept.Tunnels[1].RateMbps / kept.Tunnels[0].RateMbps, 1e-9);
    }

    [Theory]
    [InlineData(1020, 480)]
    [InlineData(900, 600)]
    public void A_split_that_costs_rate_or_latency_goes(double nearMbps, double farMbps) =>
        Assert.Null(Deadband.Keep(Plan(1000, 500), Plan(nearMbps, farMbps).Flows, 0.1));

    [Theory]
    [InlineData(1020, 480, true)]
    [InlineData(1080, 420, false)]
    [InlineData(900, 600, false)]
    public void An_inherited_split_may_cost_a_little_more_rate_but_no_more_latency(double nearMbps, double farMbps, bool stays) =>
        Assert.Equal(stays, Deadband.Keep(Plan(1000, 500), Plan(nearMbps, farMbps).Flows, 0.1, isInherited: true) is not null);

    [Fact]
    public void A_split_with_any_share_on_a_dead_link_goes() =>
        Assert.Null(Deadband.Keep(Plan(1000, 0, farCapacityMbps: 0), Plan(999.9, 0.1).Flows, 0.1));

    private static Plan Plan(double nearMbps, double farMbps, double farCapacityMbps = 1000) => new(
        [new("near", "a", "b", 1000, 1), new("far", "a", "b", farCapacityMbps, 5)],
        [
            new(
                new(new("a", "b", TrafficClass.Background), 1500),
                nearMbps + farMbps,
                [new(new(["near"]), nearMbps), new(new(["far"]), farMbps)]),
        ]);
}
