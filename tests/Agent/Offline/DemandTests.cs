using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Tests.Offline;

public sealed class DemandTests
{
    private readonly DemandEstimator _estimator = new(openingMbps: 100);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.001, 0, 100)]
    [InlineData(2, 2, 100)]
    [InlineData(45, 50, 500)]
    [InlineData(800, 50, 1000)]
    [InlineData(20, 50, 25)]
    [InlineData(0.001, 50, DemandEstimator.StandbyMbps)]
    public void Demand_is_the_senders_pace_with_headroom_unless_they_are_held_back(double offered, double granted, double expected) =>
        Assert.Equal(expected, Observe(offered, granted, periods: 1), 9);

    [Fact]
    public void A_steady_sender_that_is_granted_its_demand_settles()
    {
        var demands = Enumerable.Range(0, 30).Select(_ => Observe(300, _estimator.DemandMbps, periods: 1)).ToList();
        Assert.All(demands.Skip(10), demand => Assert.Equal(375, demand));
    }

    [Fact]
    public void A_pause_keeps_the_demand_and_a_long_silence_ends_it()
    {
        Observe(20, 20, periods: 1);
        Assert.Equal(200, Observe(0, 20, periods: 4));
        Assert.Equal(DemandEstimator.StandbyMbps, Observe(0, 20, periods: 120));
        Assert.Equal(0, Observe(0, 20, periods: 6));
    }

    [Fact]
    public void A_sender_that_backs_off_for_want_of_a_grant_keeps_its_demand()
    {
        Observe(0.001, 0, periods: 1);
        Assert.Equal(100, Observe(0, 0, periods: 120));
        Assert.Equal(0, Observe(0, 0, periods: 10));
    }

    [Fact]
    public void A_grant_that_came_during_the_period_is_not_multiplied_and_a_site_that_is_gone_is_not_asked_for()
    {
        var demand = new ServiceDemand(openingMbps: 100);
        Assert.Equal([new DestinationRate("b", 100)], demand.Update([new("b", 1), new("c", 0)], _ => 0));
        Assert.Equal([new DestinationRate("b", 100)], demand.Update([new("b", 1), new("c", 0)], _ => 100));
        Assert.Empty(demand.Update([new("c", 0)], _ => 100));
    }

    private double Observe(double offered, double granted, int periods)
    {
        for (var period = 0; period < periods; period++)
        {
            _estimator.Observe(offered, granted);
        }

        return _estimator.DemandMbps;
    }
}
