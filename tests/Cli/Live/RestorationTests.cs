using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>Periods and grants last an hour, so whatever waits for either never ends.</summary>
public sealed class RestorationTests
{
    [Theory]
    [InlineData("a>up")]
    [InlineData("up>b")]
    public async Task Flows_whose_only_tunnel_is_cut_move_without_waiting_for_a_silent_host(string cut)
    {
        await using var system = await StartSilentAsync(RoundTests.Diamond, "a,b,interactive,20\na,b,elastic,30");
        await SilentHostAsync(system, 480);

        system.Network.SetLinkUp(cut, up: false);

        await system.DeliversAsync("a", "b");
        await system.DeliversAsync("b", "a", TrafficClass.Interactive);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_flow_whose_first_link_is_cut_waits_for_room_for_all_of_it()
    {
        const string Detour = """
            sites: [{name: a}, {name: b}, {name: c}]
            links:
              - {from: c, to: b, capacity: 1000}
              - {from: c, to: a, capacity: 1000}
              - {from: a, to: b, capacity: 1000}
            """;
        await using var system = await StartSilentAsync(Detour, "c,b,elastic,600");
        var host = await SilentHostAsync(system, 800);

        system.Network.SetLinkUp("c>b", up: false);

        // There is room for half of it beside the silent host, and a switch that was told to move half would move it all.
        await system.DeliversAsync("b", "c", TrafficClass.Interactive);
        await system.DeliversAsync("c", "b", TrafficClass.Interactive);
        Assert.False(system.Delivers("c", "b", TrafficClass.Elastic));
        await Eventually.TrueAsync(async () => await host.AskAsync() < 450 && system.Delivers("c", "b", TrafficClass.Elastic));
        system.AssertSafe();
    }

    [Fact]
    public async Task A_rebooted_switch_and_a_silent_host_hold_up_no_other_flow()
    {
        await using var system = await StartSilentAsync(RoundTests.Diamond, "a,b,interactive,20\na,b,elastic,30");
        await SilentHostAsync(system, 100);

        system.Kill("up", linksStayUp: true);
        system.Revive();
        await system.DeliversAsync("a", "b", TrafficClass.Interactive, TrafficClass.Elastic);

        // The round still waits for the host, and a second reboot interrupts it.
        system.Kill("b", linksStayUp: true);
        system.Revive();
        await system.DeliversAsync("a", "b", TrafficClass.Interactive, TrafficClass.Elastic);
        system.AssertSafe();
    }

    [Fact]
    public async Task No_flow_takes_the_room_that_a_silent_host_fills_on_a_broken_tunnel()
    {
        const string Fork = """
            sites: [{name: a}, {name: m}, {name: b}, {name: c}]
            links:
              - {from: a, to: m, capacity: 1000}
              - {from: m, to: b, capacity: 1000}
              - {from: m, to: c, capacity: 1000}
              - {from: a, to: c, capacity: 1000}
            """;
        await using var system = await StartSilentAsync(Fork, "a,c,elastic,500");
        var host = await SilentHostAsync(system, 900);

        system.Kill("b", linksStayUp: true);
        system.Revive();
        await system.DeliversAsync("m", "b", TrafficClass.Interactive);
        system.Network.SetLinkUp("a>c", up: false);
        await system.DeliversAsync("c", "a", TrafficClass.Interactive);

        Assert.False(system.Delivers("a", "c", TrafficClass.Elastic));
        system.AssertSafe();
        await Eventually.TrueAsync(async () =>
        {
            await host.AskAsync();
            return system.Delivers("a", "c", TrafficClass.Elastic) && system.Delivers("a", "b", TrafficClass.Background);
        });
        system.AssertSafe();
    }

    [Fact]
    public async Task A_switch_that_returns_empty_gets_the_rules_of_other_flows_while_a_host_is_silent()
    {
        await using var system = await StartSilentAsync(TwoSwitchTriangle, "a,b,interactive,20\na,b,elastic,30");
        await SilentHostAsync(system, 200);

        system.Kill("a-1");
        await system.LinkIsAsync("a-1>b-1", "down");
        await system.RoundAsync();
        system.Revive();

        await system.DeliversAsync("a", "b", TrafficClass.Interactive, TrafficClass.Elastic);
        system.AssertSafe();
    }

    [Fact]
    public async Task An_interactive_rule_waits_while_it_would_carry_a_silent_host_s_traffic_onto_a_full_link()
    {
        await using var system = await StartSilentAsync(RoundTests.Diamond, "a,b,interactive,20");
        var host = await SilentHostAsync(system, 1400);

        system.Kill("a", linksStayUp: true);
        system.Revive();
        await system.DeliversAsync("a", "down", TrafficClass.Interactive);
        await system.DeliversAsync("b", "a", TrafficClass.Interactive);
        await Eventually.TrueAsync(async () => await host.AskAsync() > 1300 && system.Delivers("a", "b", TrafficClass.Interactive));

        system.AssertSafe();
    }

    private static Task<LiveSystem> StartSilentAsync(string network, string demands) =>
        StartAsync(network, $"source,destination,class,rate\n{demands}", control => control.GrantLifetime = Hour);

    /// <summary>A background host from a to b that takes a grant, sends all of it, and falls silent.</summary>
    private static async Task<PollingHost> SilentHostAsync(LiveSystem system, double rateMbps)
    {
        await system.PutAsync("services/silent", """{"class": "background"}""");
        var host = new PollingHost(system, rateMbps);
        await Eventually.TrueAsync(async () => await host.AskAsync() > rateMbps * 0.95);
        await system.RoundAsync();
        return host;
    }

    private sealed class PollingHost(LiveSystem system, double rateMbps)
    {
        private readonly HostTraffic _traffic = new("silent", "a", system.Network);
        private long _obeyed;

        public async Task<double> AskAsync()
        {
            var request = new { site = "a", demands = new[] { new { destination = "b", rateMbps } }, acknowledge = _obeyed };
            using var response = await system.AskAsync("silent", "h", JsonSerializer.Serialize(request));
            var grant = (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Grant>(TestContext.Current.CancellationToken))!;
            _traffic.Obey(grant, DateTimeOffset.UtcNow + Hour);
            _obeyed = grant.Id;
            return grant.Grants.Single().RateMbps;
        }
    }
}
