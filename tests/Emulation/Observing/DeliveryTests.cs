using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Tests;

public sealed class DeliveryTests
{
    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Elastic);

    [Fact]
    public async Task A_broken_tunnel_is_a_breach_once_and_only_when_its_flow_sends()
    {
        await using var net = new DrivenNetwork("a-b a-c c-b");
        await net.RouteAsync(Flow, ("a b", 99), ("a c b", 1));
        net.Believe(Flow, 10);
        await net.RemoveLabelAsync("a c b", "c");
        Assert.Empty(net.Observer.Breaches);

        net.Send(Flow, 10);
        net.Emulated.SetSending("host", Flow, 5, null);

        Assert.Equal([new Breach(2, "Traffic of a>b/elastic meets no rule for label 17 in table 1 at switch c.")], net.Observer.Breaches);
    }

    [Fact]
    public async Task Removing_a_label_under_traffic_is_a_breach()
    {
        await using var net = new DrivenNetwork("a-b");
        await net.RouteAsync(Flow, ("a b", 1));
        net.Send(Flow, 10);

        await net.RemoveLabelAsync("a b", "b");

        Assert.Equal([2], net.BrokenRules);
    }

    [Theory]
    [InlineData(9, 2)]
    [InlineData(10, 1)]
    [InlineData(19, 1)]
    [InlineData(20, 0)]
    public async Task Each_label_must_wait_for_the_latency_of_the_path_up_to_it(int waitMs, int breaches)
    {
        await using var net = new DrivenNetwork("a-b a-c c-b");
        await net.RouteAsync(Flow, ("a c b", 1));
        net.Send(Flow, 10);
        net.Time.Advance(TimeSpan.FromSeconds(1));
        await net.RouteAsync(Flow, ("a b", 1));

        net.Time.Advance(TimeSpan.FromMilliseconds(waitMs));
        await net.RemoveLabelAsync("a c b", "c");
        await net.RemoveLabelAsync("a c b", "b");

        Assert.Equal(Enumerable.Repeat(2, breaches), net.BrokenRules);
    }

    [Theory]
    [InlineData("a>c", 0)]
    [InlineData("c>b", 10)]
    public async Task Traffic_lost_at_a_link_that_is_down_is_no_breach(string link, double firstHopMbps)
    {
        await using var net = new DrivenNetwork("a-c c-b");
        await net.RouteAsync(Flow, ("a c b", 1));
        net.Send(Flow, 10);

        net.Emulated.SetLinkUp(link, false);

        Assert.Empty(net.Observer.Breaches);
        Assert.Equal((firstHopMbps, 0), (net.Observer.LoadMbps("a>c"), net.Observer.LoadMbps("c>b")));
    }

    [Fact]
    public async Task A_flow_that_rewiring_broke_is_excused_until_it_has_been_whole()
    {
        await using var net = new DrivenNetwork("a-b a-c c-b");
        await net.RouteAsync(Flow, ("a b", 1));
        net.Send(Flow, 10);

        net.Rewire("a-c c-b");
        await net.RouteAsync(Flow, ("a c b", 1));
        Assert.Empty(net.Observer.Breaches);
        await net.RemoveLabelAsync("a c b", "c");

        Assert.Equal([2], net.BrokenRules);
    }

    [Fact]
    public async Task A_site_s_traffic_enters_its_switches_in_service_in_equal_parts()
    {
        await using var net = new DrivenNetwork("a1-b a2-b a1-a2");
        await net.RouteAsync(Flow, ("a1 b", 1));
        await net.RouteAsync(Flow, ("a2 a1 b", 1));
        net.Send(Flow, 10);

        net.Emulated.SetLinkUp("a2>b", false);
        Assert.Equal((5, 10), (net.Observer.LoadMbps("a2>a1"), net.Observer.LoadMbps("a1>b")));
        net.Emulated.SetLinkUp("a2>a1", false);
        Assert.Equal((0, 10), (net.Observer.LoadMbps("a2>a1"), net.Observer.LoadMbps("a1>b")));
    }

    [Fact]
    public async Task A_switch_newly_in_service_is_excused_until_the_flow_has_been_whole()
    {
        await using var net = new DrivenNetwork("a1-b a2-b");
        net.Emulated.SetLinkUp("a2>b", false);
        await net.RouteAsync(Flow, ("a1 b", 1));
        net.Send(Flow, 10);

        net.Emulated.SetLinkUp("a2>b", true);
        await net.RouteAsync(Flow, ("a2 b", 1));
        Assert.Empty(net.Observer.Breaches);
        await net.RemoveLabelAsync("a2 b", "b");

        Assert.Equal([2], net.BrokenRules);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_flow_that_had_never_sent_when_the_network_changed_is_excused_too(bool isRewired)
    {
        await using var net = new DrivenNetwork(isRewired ? "a1-b" : "a1-b a2-b");
        net.Emulated.SetLinkUp(isRewired ? "a1>b" : "a2>b", up: isRewired);
        await net.RouteAsync(Flow, ("a1 b", 1));
        net.Believe(Flow, 0);

        if (isRewired)
        {
            net.Rewire("a1-c c-b");
        }
        else
        {
            net.Emulated.SetLinkUp("a2>b", true);
        }

        net.Send(Flow, 10);

        Assert.InRange(net.Observer.DeliveredShare(Flow), 0, 0.5);
        Assert.Empty(net.Observer.Breaches);
    }

    [Fact]
    public async Task The_driver_reads_a_flow_s_bytes_and_a_failed_port()
    {
        await using var net = new DrivenNetwork("a-b a-c");
        await net.RouteAsync(Flow, ("a b", 1));
        net.Send(Flow, 8);
        net.Time.Advance(TimeSpan.FromSeconds(5));
        net.Emulated.SetLinkUp("c>a", false);

        var driver = await net.DriverAsync("a");

        Assert.Equal(
            new IngressCounter("b", TrafficClass.Elastic, 5_000_000, TimeSpan.FromSeconds(5)),
            Assert.Single((await driver.SurveyAsync(TestContext.Current.CancellationToken)).Counters));
        Assert.Equal(3u, Assert.Single(await driver.ReadDownPortsAsync(TestContext.Current.CancellationToken)));
    }
}
