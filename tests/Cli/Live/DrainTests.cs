using SwanOrleans.Contracts;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>No link fails while traffic moves, so the observer's silence means that nothing was lost.</summary>
public sealed class DrainTests
{
    [Theory]
    [InlineData(Policy.Dynamic)]
    [InlineData("staged")]
    public async Task A_link_is_emptied_in_both_directions_and_filled_again(string method)
    {
        await using var system = await StartAsync(RoundTests.Diamond, $"{EveryClass}\nb,a,elastic,300", method: method);
        await system.SettlesAtAsync(1200);

        (await system.DrainAsync("links/up>b")).EnsureSuccessStatusCode();
        await system.DrainedAsync("up>b");

        await system.LinkIsAsync("b>up", "drained");
        Assert.Equal(0, system.LoadMbps(wire => wire.Name is "up>b" or "b>up"), 6);
        await system.SettlesAtAsync(200);
        system.Network.SetLinkUp("up>b", up: false);
        Assert.True(system.Delivers("a", "b") && system.Delivers("up", "b", TrafficClass.Interactive));

        system.Network.SetLinkUp("up>b", up: true);
        (await system.UndrainAsync("links/b>up")).EnsureSuccessStatusCode();
        await system.SettlesAtAsync(1200);
        await system.LinkIsAsync("up>b", "up");
        system.AssertSafe();
    }

    [Fact]
    public async Task A_link_carries_and_is_not_called_drained_until_its_traffic_has_moved()
    {
        await using var system = await StartAsync(RoundTests.Diamond, "source,destination,class,rate\na,b,elastic,300");
        await system.CarriesAsync("up>b", 300);
        var faults = system.Network.Switch("a").Faults;
        var reached = faults.Hold();

        await system.DrainAsync("links/up>b");
        await Eventually.TrueAsync(() => reached.IsCompleted);

        await system.LinkIsAsync("up>b", "draining");
        Assert.Equal(300, system.Network.Observer.LoadMbps("up>b"), 3);
        faults.Release();
        await system.DrainedAsync("up>b");
        Assert.Equal(300, system.Network.Observer.LoadMbps("down>b"), 3);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_drain_gives_way_while_it_would_cut_a_site_off()
    {
        await using var system = await StartAsync(RoundTests.Diamond, EveryClass);
        await system.DrainAsync("links/a>up");
        await system.DrainAsync("links/a>down");
        await system.DrainedAsync("a>up");
        await system.DrainWaitsAsync("a>down", "switch a would have no way to");
        Assert.True(system.Delivers("a", "b"));

        system.Network.SetLinkUp("a>down", up: false);
        await system.DeliversAsync("a", "b");
        await system.DrainWaitsAsync("a>up", "would have no way to");
        system.AssertSafe();
    }

    [Fact]
    public async Task A_drain_waits_while_interactive_traffic_would_not_fit()
    {
        await using var system = await StartAsync(RoundTests.Diamond, "source,destination,class,rate\na,b,interactive,700");

        await system.DrainAsync("links/up>b");

        await system.DrainWaitsAsync("up>b", "no room for all interactive traffic");
        Assert.Equal(700, system.LoadMbps(wire => wire.To == "b"), tolerance: 7);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_drain_waits_for_a_switch_that_is_out_of_reach_and_names_it()
    {
        await using var system = await StartAsync(RoundTests.Diamond, EveryClass);
        system.Network.Switch("b").Disconnect();
        await Eventually.TrueAsync(() => system.Network.Switch("b").Connections == 0);

        await system.DrainAsync("switches/up");

        await system.DrainWaitsAsync("up", "b is out of reach");
        system.Network.Switch("b").Reconnect();
        await system.DrainedAsync("up");
        system.AssertSafe();
    }

    [Fact]
    public async Task The_only_switch_of_a_site_keeps_its_own_traffic_and_loses_all_other()
    {
        await using var system = await StartAsync(RoundTests.Diamond, $"{EveryClass}\ndown,b,elastic,50");

        await system.DrainAsync("switches/up");
        await system.DrainedAsync("up");
        Assert.Equal(0, system.LoadMbps(wire => wire.To == "up"), 6);
        Assert.True(system.Delivers("a", "up", TrafficClass.Interactive));

        await system.UndrainAsync("switches/up");
        await system.DrainAsync("switches/down");
        await system.DrainWaitsAsync("down", "only the traffic from and to down");
        await system.CarriesAsync("down>b", 50);
        await system.SettlesAtAsync(700);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_switch_with_a_sibling_is_drained_once_its_host_port_is_down_and_that_overloads_nothing()
    {
        await using var system = await StartAsync(TwoSwitchTriangle, $"{EveryClass}\nb,a,elastic,400\nm,b,elastic,100");
        await system.SettlesAtAsync(1600);

        await system.DrainAsync("switches/a-1");
        await system.DrainWaitsAsync("a-1", "Take its host port down");
        Assert.Equal(0, system.LoadMbps(wire => wire.To == "a-1"), 6);
        system.Network.Observer.TakePeakLoad();

        system.Network.SetHostPortUp("a-1", up: false);
        Assert.True(system.Delivers("a", "b") && system.Delivers("b", "a", TrafficClass.Interactive, TrafficClass.Elastic));
        Assert.InRange(system.Network.Observer.TakePeakLoad(), 0, 1.01);
        await system.DrainedAsync("a-1");
        Assert.Equal(0, system.LoadMbps(wire => wire.From == "a-1"), 6);

        system.Network.SetHostPortUp("a-1", up: true);
        Assert.True(system.Delivers("a", "b"));
        await system.UndrainAsync("switches/a-1");
        await system.SettlesAtAsync(1600);
        system.AssertSafe();
    }
}
