using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Formats;
using SwanOrleans.Rig;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>Servers come and go on the same storage, and the switches stay.</summary>
public sealed class ChangeOfModeTests : IAsyncDisposable
{
    private readonly EmulatedNetwork _network = new(NetworkFile.Parse(LiveSystem.OneLink, "network").Network, 0.1, TimeProvider.System);
    private readonly HttpClient _http = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private long Operations => _network.Switch("a").OperationsReceived() + _network.Switch("b").OperationsReceived();

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return _network.DisposeAsync();
    }

    [Fact]
    public async Task A_server_that_restarts_in_a_pause_shows_what_it_finds_and_nothing_that_a_shadow_imagined()
    {
        using var data = new ScratchFolder();
        var options = new ServerOptions { DataFolder = data.Path };
        long epoch, operations;
        await using (var live = await StartAsync(options, isShadow: false))
        {
            await DescribeAsync(live);
            await Eventually.TrueAsync(async () => (await AskAsync(live, 300)).Grants[0].RateMbps == 300);
            await CarriesAsync(live, 300);
            (epoch, operations) = (await EpochAsync(live), Operations);
        }

        await using (var shadow = await StartAsync(options, isShadow: true))
        {
            await AskAsync(shadow, 800);
            await CarriesAsync(shadow, 800);
            await PutAsync(shadow, "pause", "");
        }

        await using var paused = await StartAsync(options, isShadow: false);

        // Its broker is recovering, so the figure is the bound that the first server stored.
        await CarriesAsync(paused, 300);
        Assert.Equal((epoch + 1, operations), (await EpochAsync(paused), Operations));
        Assert.Equal("active", (await GetAsync(paused, "status")).GetProperty("controller").GetProperty("state").GetString());
        Assert.Single((await GetAsync(paused, "plan")).GetProperty("flows").EnumerateArray(), flow =>
            flow.GetProperty("name").GetString() == "a>b/background" && flow.GetProperty("tunnels").GetArrayLength() == 1);
        Assert.Equal(300, (await GetAsync(paused, "rounds")).EnumerateArray().Max(round => Total(round, "carriedMbps")));
    }

    [Fact]
    public async Task Silos_with_and_without_the_flag_share_the_intent_and_form_two_clusters()
    {
        Assert.SkipWhen(Azurite.Absence is not null, Azurite.Absence ?? "");
        await using var azurite = await Azurite.StartAsync(cancellationToken: Cancellation);
        var options = new ServerOptions { Storage = new(azurite.ConnectionString), Failover = Outages.PatientFailover };
        await using var shadow = await StartAsync(options with { Name = "old" }, isShadow: true);
        await DescribeAsync(shadow);
        await AskAsync(shadow, 800);
        await CarriesAsync(shadow, 800);
        Assert.Equal((0, null), (Operations, _network.Switch("a").MasterEpoch));

        await using var live = await StartAsync(options with { Name = "new" }, isShadow: false);
        _network.Connect([shadow.OpenFlowAddress, live.OpenFlowAddress]);
        var transport = new HttpGrantTransport(_http, "copy", "h") { Silos = [new(shadow.Urls.First()), new(live.Urls.First())] };
        await Eventually.TrueAsync(async () => await AskAsync(transport, 300) is { Grants: [{ RateMbps: 300 }] });

        Assert.True(await AskAsync(shadow, 300) is { Shadow: true, Grants: [{ RateMbps: 0 }] });
        Assert.Equal((ulong)await EpochAsync(live), _network.Switch("a").MasterEpoch);
        foreach (var (server, name) in new[] { (shadow, "old"), (live, "new") })
        {
            var status = await GetAsync(server, "status");
            Assert.Equal(name, status.GetProperty("controller").GetProperty("silo").GetString());
            Assert.Equal(name, Assert.Single(status.GetProperty("silos").EnumerateArray()).GetProperty("name").GetString());
        }

        await Eventually.TrueAsync(async () => (await GetAsync(live, "events?kind=silo-joined")).GetArrayLength() == 2);

        using var refused = await _http.PutAsync(Url(shadow, "drains/links/a>b"), null, Cancellation);
        Assert.Contains("a live cluster", await refused.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
        Assert.Equal(0, (await GetAsync(live, "intent")).GetProperty("drains").GetArrayLength());
    }

    /// <summary>Asks again as a host would, since a silo of a cluster gives up on a broker that is slow to start.</summary>
    private static async Task<Grant> AskAsync(HttpGrantTransport transport, double rateMbps)
    {
        Grant? grant = null;
        await Eventually.TrueAsync(async () =>
        {
            var failure = await Record.ExceptionAsync(
                async () => grant = await transport.AskAsync(new("a", [new("b", rateMbps)]), Cancellation));
            Assert.True(failure is null or TimeoutException or HttpRequestException, failure?.Message);
            return failure is null;
        });
        return grant!;
    }

    private static double Total(JsonElement report, string key) => report.GetProperty(key).GetProperty("total").GetDouble();

    private static Uri Url(SwanServer server, string route) => new($"{server.Urls.First()}/api/v1/{route}");

    private async Task<SwanServer> StartAsync(ServerOptions options, bool isShadow)
    {
        var server = await SwanServer.StartAsync(
            options with { Control = new() { IsShadow = isShadow, GrantLifetime = TimeSpan.FromMinutes(10) } }, _ => { }, Cancellation);
        _network.Connect([server.OpenFlowAddress]);
        return server;
    }

    private async Task DescribeAsync(SwanServer server)
    {
        await PutAsync(server, "network", LiveSystem.OneLink);
        await PutAsync(server, "services/copy", """{"class": "background"}""");
    }

    private async Task PutAsync(SwanServer server, string route, string body) =>
        (await _http.PutAsync(Url(server, route), new StringContent(body), Cancellation)).EnsureSuccessStatusCode();

    private Task<JsonElement> GetAsync(SwanServer server, string route) =>
        _http.GetFromJsonAsync<JsonElement>(Url(server, route), Cancellation);

    private async Task<long> EpochAsync(SwanServer server) =>
        (await GetAsync(server, "status")).GetProperty("controller").GetProperty("epoch").GetInt64();

    private Task<Grant> AskAsync(SwanServer server, double rateMbps) =>
        AskAsync(new HttpGrantTransport(_http, "copy", "h") { Silos = [new(server.Urls.First())] }, rateMbps);

    private Task CarriesAsync(SwanServer server, double rateMbps) => Eventually.TrueAsync(
        async () => await _http.GetAsync(Url(server, "traffic"), Cancellation) is { IsSuccessStatusCode: true } answer
            && Total(await answer.Content.ReadFromJsonAsync<JsonElement>(Cancellation), "carriedMbps") == rateMbps,
        $"a plan for {rateMbps} Mbps");
}
