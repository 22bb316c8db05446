using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Grains.Controller;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class ShadowTests
{
    private const string Demands = "source,destination,class,rate\na,b,interactive,100\na,b,background,5000";

    private static readonly Type[] Harmless = [typeof(Hello), typeof(EchoReply), typeof(FeaturesRequest), typeof(PortDescriptionRequest)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task It_plans_round_a_cut_and_a_drain_and_asks_switches_only_for_their_ports()
    {
        await using var shadow = await StartAsync(RoundTests.Diamond, Demands);
        await Eventually.TrueAsync(async () => (await WouldCarryAsync(shadow, 1500)).RateMbps("a>b/interactive") == 100);
        Assert.True((await shadow.GetAsync("status")).GetProperty("shadow").GetBoolean());
        Assert.Contains(shadow.Rounds, round => round is { Operations: > 0, Steps: > 0 });
        Assert.Equal(0, (await shadow.RoundAsync()).Operations);

        shadow.Network.SetLinkUp("up>b", up: false);
        await shadow.LinkIsAsync("up>b", "down");
        await WouldCarryAsync(shadow, 500);
        shadow.Network.SetLinkUp("up>b", up: true);
        await WouldCarryAsync(shadow, 1500);
        await shadow.DrainAsync("links/up>b");
        await shadow.DrainedAsync("up>b");

        Assert.Equal(500, (await shadow.GetAsync("traffic")).GetProperty("carriedMbps").GetProperty("total").GetDouble(), 1.0);
        Assert.Equal(2, (await shadow.GetAsync("flows")).GetProperty("matching").GetInt32());
        foreach (var route in (string[])["plan", "rounds", "update", "explanation", "whatif"])
        {
            Assert.NotEmpty((await shadow.GetAsync(route)).ToString());
        }

        foreach (var device in shadow.Server.Intent.Current.Network!.Switches.Select(device => shadow.Network.Switch(device.Name)))
        {
            Assert.Contains(typeof(PortDescriptionRequest), device.Received.Keys);
            Assert.Empty(device.Received.Keys.Except(Harmless));
        }

        shadow.AssertSafe();
    }

    [Fact]
    public async Task With_no_switch_connected_it_plans_what_plain_requests_state_and_grants_none_of_it()
    {
        await using var shadow = await StartAsync(LiveSystem.OneLink);
        shadow.Network.Connect([]);
        await shadow.PutAsync("services/copy", """{"class": "background"}""");
        await shadow.PutAsync("services/web", """{"class": "interactive"}""");

        // A broker that has just started would renew what a host says that it holds.
        const string Request = """
            {"site": "a", "demands": [{"destination": "b", "rateMbps": 2000}],
             "holding": [{"destination": "b", "rateMbps": 700}], "holdingDscp": 8}
            """;
        await Eventually.TrueAsync(async () =>
        {
            Assert.Equal(300, await shadow.PollAsync("web", "h1", 300));
            using var answer = await shadow.AskAsync("copy", "h2", Request);
            var grant = await answer.Content.ReadFromJsonAsync<JsonElement>(Cancellation);
            Assert.True(grant.GetProperty("shadow").GetBoolean());
            Assert.Equal(0, grant.GetProperty("grants")[0].GetProperty("rateMbps").GetDouble());
            return shadow.Rounds.LastOrDefault()?.RateMbps("a>b/background") is > 699 and < 701;
        });

        Assert.Equal(0, await shadow.PollAsync("copy", "h2", 2000));
        Assert.True((await shadow.GetAsync("services/copy/sites")).GetProperty("shadow").GetBoolean());
        Assert.All((await shadow.GetAsync("switches")).EnumerateArray(), row => Assert.False(row.GetProperty("connected").GetBoolean()));
        shadow.AssertSafe();
    }

    [Fact]
    public async Task Beside_a_live_controller_it_leaves_that_the_master_of_untouched_tables()
    {
        await using var live = await Outages.StartAsync(RoundTests.Diamond, "source,destination,rate\na,b,5000");
        await live.SettlesAtAsync(1500);
        await using var shadow = await StartAsync(RoundTests.Diamond, "source,destination,rate\nb,a,5000");
        shadow.Network.Connect([]);
        var switches = live.Server.Intent.Current.Network!.Switches.Select(device => live.Network.Switch(device.Name)).ToList();
        var before = States();

        live.Network.Connect([live.Server.OpenFlowAddress, shadow.Server.OpenFlowAddress]);
        await Eventually.TrueAsync(() => switches.TrueForAll(device => device.Connections == 2));
        await Eventually.TrueAsync(async () => (await shadow.Http.GetAsync("api/v1/switches/a", Cancellation)).IsSuccessStatusCode);
        await WouldCarryAsync(shadow, 1500);
        await shadow.DrainAsync("links/up>b");
        await shadow.DrainedAsync("up>b");
        Assert.Equal(before, States());

        live.Network.SetLinkUp("up>b", up: false);
        await live.SettlesAtAsync(500);
        await Eventually.TrueAsync(async () => (await shadow.GetAsync("events?kind=link-down")).GetArrayLength() == 1);
        Assert.False((await live.GetAsync("status")).GetProperty("shadow").GetBoolean());
        live.AssertSafe();

        List<(ulong?, long, long, long)> States() => switches.ConvertAll(device =>
            (device.MasterEpoch, device.OperationsReceived(), device.Received[typeof(RoleRequest)], device.Received[typeof(SetConfig)]));
    }

    private static Task<LiveSystem> StartAsync(string network, string? demands = null) => LiveSystem.StartAsync(
        network, demands, adjust: control => (control.IsShadow, control.Period, control.DemandGap) = (true, Outages.Hour, TimeSpan.Zero));

    /// <summary>Rounding the splits trims a few Mbps.</summary>
    private static async Task<RoundSummary> WouldCarryAsync(LiveSystem shadow, double totalMbps)
    {
        await Eventually.TrueAsync(
            () => shadow.Rounds.LastOrDefault()?.Plan.Flows is { } flows && Math.Abs(flows.Sum(flow => flow.RateMbps) - totalMbps) < 10
                && flows.Sum(flow => flow.Flow.DemandMbps) >= 5000,
            $"a plan for {totalMbps} Mbps");
        return shadow.Rounds.Last();
    }
}
