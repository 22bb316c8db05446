using System.Net;
using System.Text.Json;
using SwanOrleans.Cli.Tests.Live;

namespace SwanOrleans.Cli.Tests.Api;

public sealed class TrafficApiTests
{
    private const string Demands = """
        service,class,weight,source,destination,rate
        small,background,1,a,b,100
        large,background,1,a,b,5000
        sync,elastic,1,b,m,300
        """;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Loads_are_those_on_the_wires_and_flows_can_be_narrowed()
    {
        await using var system = await Outages.StartAsync(Outages.TwoSwitchTriangle, Demands);
        await system.SettlesAtAsync(2000);

        var traffic = await system.GetAsync("traffic");
        var loads = traffic.GetProperty("links").EnumerateArray().ToDictionary(Name, link => Number(link.GetProperty("loadMbps"), "total"));
        Assert.All(system.Server.Intent.Current.Network!.Wires, wire =>
            Assert.Equal(system.Network.Observer.LoadMbps(wire.Name), loads.GetValueOrDefault(wire.Name), 1.0));
        Assert.Equal(
            [("large", 5000, 1900, true), ("small", 100, 100, false), ("sync", 300, 300, false)],
            traffic.GetProperty("services").EnumerateArray().Select(service => (
                Name(service),
                Number(service, "demandMbps"),
                Number(service, "grantedMbps"),
                service.GetProperty("why").GetString() is not null)));

        Assert.Equal(["a>b/background 2000 ab amb", "b>m/elastic 300 bm"], await FlowsAsync(""));
        Assert.Equal(["a>b/background 100 ab amb"], await FlowsAsync("service=small"));
        Assert.Equal(["a>b/background 2000 ab amb"], await FlowsAsync("via=m%3Ea"));
        Assert.Equal(["a>b/background 2000 ab amb"], await FlowsAsync("limit=1"));
        Assert.Equal(["b>m/elastic 300 bm"], await FlowsAsync("site=m"));
        Assert.Equal(["b>m/elastic 300 bm"], await FlowsAsync("search=ELAS"));
        Assert.Empty(await FlowsAsync("class=interactive"));
        Assert.Equal(HttpStatusCode.BadRequest, (await system.Http.GetAsync("api/v1/flows?class=bulk", Cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await system.PutAsync("emulation/cuts/a%3Ez", "")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await system.PutAsync("emulation/surges/sync", """{"factor": -1}""")).StatusCode);

        async Task<IEnumerable<string>> FlowsAsync(string query) =>
            from flow in (await system.GetAsync($"flows?{query}")).GetProperty("flows").EnumerateArray()
            let routes = flow.GetProperty("tunnels").EnumerateArray()
                .Select(tunnel => string.Concat(tunnel.GetProperty("sites").EnumerateArray()))
            select $"{Name(flow)} {Number(flow, "rateMbps")} {string.Join(' ', routes.Order(StringComparer.Ordinal))}";
    }

    [Fact]
    public async Task An_update_shows_the_switch_that_it_waits_for()
    {
        await using var system = await Outages.StartAsync(Outages.TwoSwitchTriangle, Demands);
        await system.SettlesAtAsync(2000);

        var held = system.Network.Switch("a-2").Faults.Hold();
        await system.DrainAsync("links/a-2>b-1");
        await held.WaitAsync(Cancellation);

        await Eventually.TrueAsync(async () => await system.GetAsync("update") is var update
            && update.GetProperty("state").GetString() == "running"
            && update.GetProperty("switches").EnumerateArray().Where(IsAwaited).Select(Name).SequenceEqual(["a-2"]));
        system.Network.Switch("a-2").Faults.Release();
        await system.DrainedAsync("a-2>b-1");
        await system.RoundAsync();
        Assert.Equal("finished", (await system.GetAsync("update")).GetProperty("state").GetString());

        static bool IsAwaited(JsonElement lane) =>
            lane.GetProperty("batches").EnumerateArray().Any(batch => !batch.GetProperty("isAnswered").GetBoolean());
    }

    private static string Name(JsonElement row) => row.GetProperty("name").GetString()!;

    private static int Number(JsonElement row, string key) => (int)Math.Round(row.GetProperty(key).GetDouble());
}
