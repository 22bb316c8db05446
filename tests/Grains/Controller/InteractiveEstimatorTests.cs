using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class InteractiveEstimatorTests
{
    private readonly Network _network =
        NetworkFile.Parse("sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1}]", "network").Network;
    private readonly InteractiveEstimator _estimator = new();

    [Fact]
    public void It_follows_the_counters_through_a_hasty_reading_and_a_reset()
    {
        Assert.Equal(80, Read(megabytes: 100, seconds: 10));
        Assert.Equal(16, Read(megabytes: 110, seconds: 15));
        Assert.Equal(16, Read(megabytes: 119, seconds: 15.1));
        Assert.Equal(8, Read(megabytes: 2, seconds: 2));
    }

    private double Read(ulong megabytes, double seconds)
    {
        IngressCounter counter = new("b", TrafficClass.Interactive, megabytes * 1_000_000, TimeSpan.FromSeconds(seconds));
        return _estimator.Estimate(
            _network, [new SwitchReport("a", true, null, [], [], [counter])])[new FlowKey("a", "b", TrafficClass.Interactive)];
    }
}
