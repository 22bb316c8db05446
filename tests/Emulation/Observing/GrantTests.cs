using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Tests;

public sealed class GrantTests : IAsyncLifetime
{
    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Background);

    private readonly DrivenNetwork _net = new("a-b");

    public async ValueTask InitializeAsync()
    {
        await _net.RouteAsync(Flow, ("a b", 1));
        _net.Believe(Flow, 100);
    }

    public ValueTask DisposeAsync() => _net.DisposeAsync();

    [Fact]
    public void Grants_that_add_up_to_more_than_is_believed_are_a_breach()
    {
        _net.Emulated.RecordGrant("one", Flow, 90, In(10));
        _net.Emulated.RecordGrant("one", Flow, 60, In(10));
        _net.Emulated.RecordGrant("two", Flow, 40, In(10));
        Assert.Empty(_net.Observer.Breaches);

        _net.Emulated.RecordGrant("three", Flow, 1, In(10));

        Assert.Equal(
            [new Breach(3, "The grants of a>b/background add up to 101 Mbps, but the controller counts on 100 Mbps.")],
            _net.Observer.Breaches);
    }

    [Theory]
    [InlineData(9, 1)]
    [InlineData(10, 0)]
    public void The_controller_may_forget_a_flow_only_when_its_grants_have_run_out(int seconds, int breaches)
    {
        _net.Emulated.RecordGrant("one", Flow, 100, In(10));
        _net.Time.Advance(TimeSpan.FromSeconds(seconds));

        _net.Observer.Believe(new Dictionary<FlowKey, double>());

        Assert.Equal(Enumerable.Repeat(3, breaches), _net.BrokenRules);
    }

    [Fact]
    public void Sending_on_another_host_s_grant_is_a_breach()
    {
        _net.Emulated.RecordGrant("one", Flow, 100, In(10));

        _net.Emulated.SetSending("two", Flow, 1, In(10));

        Assert.Equal([new Breach(4, "Host two sends 1 Mbps on a>b/background, but holds a grant for 0 Mbps.")], _net.Observer.Breaches);
    }

    [Theory]
    [InlineData(10, 10, 0)]
    [InlineData(10, 11, 1)]
    [InlineData(11, 11, 0)]
    public void Sending_must_end_no_later_than_the_latest_grant(int renewedSeconds, int sendingSeconds, int breaches)
    {
        _net.Emulated.RecordGrant("one", Flow, 100, In(10));
        _net.Emulated.SetSending("one", Flow, 100, In(sendingSeconds));
        _net.Emulated.RecordGrant("one", Flow, 100, In(renewedSeconds));

        _net.Time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(Enumerable.Repeat(4, breaches), _net.BrokenRules);
        Assert.Equal(0, _net.Observer.LoadMbps("a>b"));
    }

    [Fact]
    public void Every_breach_is_counted_but_only_the_first_are_kept()
    {
        for (var host = 0; host < BreachLog.Kept + 5; host++)
        {
            _net.Emulated.SetSending($"host{host}", Flow, 0.01, null);
        }

        Assert.Equal((BreachLog.Kept + 5, BreachLog.Kept), (_net.Observer.BreachCount, _net.Observer.Breaches.Count));
    }

    [Fact]
    public void A_belief_with_one_bad_rate_is_refused_whole()
    {
        _net.Emulated.RecordGrant("one", Flow, 100, In(10));
        var rates = new Dictionary<FlowKey, double> { [Flow] = 0, [Flow with { Source = "c" }] = double.NaN };

        var error = Assert.Throws<ArgumentOutOfRangeException>(() => _net.Observer.Believe(rates));

        Assert.Contains("c>b/background", error.Message, StringComparison.Ordinal);
        Assert.Empty(_net.Observer.Breaches);
    }

    private DateTimeOffset In(int seconds) => _net.Time.GetUtcNow().AddSeconds(seconds);
}
