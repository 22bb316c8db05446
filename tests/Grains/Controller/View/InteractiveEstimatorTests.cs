using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class InteractiveEstimatorTests
{
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(0.6);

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

    [Fact]
    public void A_dead_switch_s_traffic_is_counted_once_before_and_after_it_shows_at_the_sibling()
    {
        var network = NetworkFile.Parse("sites: [{name: a, switches: 2}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1}]", "n").Network;
        var dead = new SwitchReport("a-1", false, null, [], [], []);

        Assert.Equal(16, Estimate(Counted("a-1", megabytes: 10, seconds: 10), Counted("a-2", megabytes: 10, seconds: 10)));
        Assert.Equal(16, Estimate(dead, Counted("a-2", megabytes: 20, seconds: 20)));
        Assert.Equal(16, Estimate(dead, Counted("a-2", megabytes: 40, seconds: 30)));

        double Estimate(params SwitchReport[] reports) =>
            _estimator.Estimate(network, reports, name => name != "a-1")[new FlowKey("a", "b", TrafficClass.Interactive)];
    }

    [Fact]
    public void The_estimate_holds_while_a_rebooted_switch_has_no_counter_that_is_old_enough()
    {
        Read(megabytes: 100, seconds: 10);

        Assert.Equal(80, _estimator.Estimate(_network, [new SwitchReport("a", true, null, [], [], [])]).Values.Sum());
        Assert.Equal(80, Read(megabytes: 0, seconds: 0.1));
        Assert.Equal(8, Read(megabytes: 1, seconds: 1));
    }

    [Fact]
    public void Counters_that_lag_do_not_shake_the_estimate_of_a_steady_rate()
    {
        var (random, rate, seconds, megabytes) = (new Random(6), default(CountedRate), 1.0, 0.0);
        for (var reading = 0; reading < 1000; reading++, seconds += 0.1 + (2 * random.NextDouble()))
        {
            megabytes = Math.Max(megabytes, seconds - (Lag.TotalSeconds * random.NextDouble()));
            rate = rate.After(Counter(megabytes, seconds), Lag);
            Assert.True(seconds < 20 || Math.Abs(rate.RateMbps - 8) <= 0.8, $"{rate.RateMbps} Mbps after {seconds} s");
        }
    }

    [Theory]
    [InlineData(6, 24)]
    [InlineData(0.5, 2)]
    [InlineData(2.5, 8)]
    public void A_change_that_no_lag_explains_is_followed_at_once(double megabytesInTwoSeconds, double expectedMbps)
    {
        var steady = default(CountedRate).After(Counter(10, 10), Lag).After(Counter(20, 20), Lag);
        Assert.Equal(expectedMbps, steady.After(Counter(20 + megabytesInTwoSeconds, 22), Lag).RateMbps);
    }

    private static IngressCounter Counter(double megabytes, double seconds) =>
        new("b", TrafficClass.Interactive, (ulong)(megabytes * 1e6), TimeSpan.FromSeconds(seconds));

    private static SwitchReport Counted(string name, ulong megabytes, double seconds) =>
        new(name, true, null, [], [], [Counter(megabytes, seconds)]);

    private double Read(ulong megabytes, double seconds) =>
        _estimator.Estimate(_network, [Counted("a", megabytes, seconds)])[new FlowKey("a", "b", TrafficClass.Interactive)];
}
