using System.Net.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class GrantTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("backup")]
    [InlineData("archive")]
    public async Task Plain_polling_on_one_link_gives_900_20_and_80(string secondBackgroundService)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/sync", """{"class": "elastic", "weight": 1}""");
        await system.PutAsync("services/backup", """{"class": "background"}""");
        await system.PutAsync("services/archive", """{"class": "background"}""");

        // Background comes first and takes the whole link, so it has to be brought down without ever acknowledging.
        await Eventually.TrueAsync(async () => await system.PollAsync(secondBackgroundService, "big", 1000) == 1000);
        await Eventually.TrueAsync(async () =>
        {
            var askedAt = TimeProvider.System.GetTimestamp();
            double[] granted =
            [
                await system.PollAsync(secondBackgroundService, "big", 1000),
                await system.PollAsync("backup", "small", 20),
                await system.PollAsync("sync", "one", 2000),
            ];

            // After a stall, the first grant has run out and its room is rightly another's.
            var areHeldTogether = TimeProvider.System.GetElapsedTime(askedAt) < LiveSystem.ShortGrantLife;
            Assert.False(areHeldTogether && granted.Sum() > 1000 + 1e-6, string.Join(" + ", granted));
            return granted is [80, 20, 900];
        });
    }

    [Fact]
    public async Task Services_of_one_flow_share_it_by_weight()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/heavy", """{"class": "background", "weight": 3}""");
        await system.PutAsync("services/light", """{"class": "background", "weight": 1}""");

        await Eventually.TrueAsync(
            async () => (await system.PollAsync("heavy", "h", 5000), await system.PollAsync("light", "h", 5000)) == (750, 250));
    }

    [Fact]
    public async Task A_change_of_class_changes_the_mark_and_the_limit()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/s", """{"class": "background"}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) == 1000);

        await system.PutAsync("services/s", """{"class": "elastic"}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) == 900);
        using var answer = await system.AskAsync("s", "h", """{"site": "a", "demands": []}""");
        Assert.Equal(10, (await answer.Content.ReadFromJsonAsync<Grant>(Cancellation))!.Dscp);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData(""", "holdingDscp": 10""", true)]
    public async Task What_a_host_holds_must_come_with_its_mark(string mark, bool isAccepted)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/s", """{"class": "elastic"}""");

        using var answer = await system.AskAsync(
            "s", "h", $$"""{"site": "a", "demands": [], "holding": [{"destination": "b", "rateMbps": 5}]{{mark}}}""");

        Assert.Equal(isAccepted, answer.IsSuccessStatusCode);
    }

    [Fact]
    public async Task Clients_by_HTTP_and_by_Orleans_share_a_service_without_waiting_for_a_period_or_a_grant_to_end()
    {
        await using var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, adjust: control => control.Period = control.GrantLifetime = TimeSpan.FromHours(1));
        const string Service = "<b>bulk</b> 100%";
        await system.PutAsync($"services/{Uri.EscapeDataString(Service)}", """{"class": "background"}""");
        using var outside = new HostBuilder()
            .UseOrleansClient(
                client => client.UseLocalhostClustering(system.Server.GatewayAddress.Port, serviceId: "swan", clusterId: "swan"))
            .Build();
        await outside.StartAsync(Cancellation);
        var byHttp = new GrantClient(new HttpGrantTransport(system.Http, Service, "one"), "a", TimeProvider.System);
        var byOrleans = new GrantClient(
            new OrleansGrantTransport(outside.Services.GetRequiredService<IClusterClient>(), Service, "two"), "a", TimeProvider.System);
        using var stopping = new CancellationTokenSource();
        var running = Task.WhenAll(byHttp.RunAsync(stopping.Token), byOrleans.RunAsync(stopping.Token));

        byHttp.SetDemands([new DestinationRate("b", 5000)]);
        await Eventually.TrueAsync(() => byHttp.RateMbps("b") == 1000);
        byOrleans.SetDemands([new DestinationRate("b", 5000)]);
        await Eventually.TrueAsync(() => byOrleans.RateMbps("b") == 500);

        Assert.Equal(500, byHttp.RateMbps("b"));

        // This round can end within the hour only if both hear of their lower grants, and acknowledge them.
        var lowered = system.RoundWhereAsync(round => round.RateMbps("a>b/background") < 401);
        await system.PutAsync("network", LiveSystem.OneLink.Replace("1 Gbps", "400", StringComparison.Ordinal));
        await lowered;
        Assert.Equal(400, byHttp.RateMbps("b") + byOrleans.RateMbps("b"), tolerance: 1e-6);
        await stopping.CancelAsync();
        await running;
        await outside.StopAsync(Cancellation);
    }

    [Fact]
    public async Task Both_transports_bring_a_refusal_back_in_words()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        IGrantTransport[] transports =
        [
            new HttpGrantTransport(system.Http, "none", "h") { Patience = TimeSpan.FromMinutes(1) },
            new OrleansGrantTransport(system.Server.Cluster, "none", "h"),
        ];

        await Assert.AllAsync(transports, async transport =>
        {
            var refused = await Assert.ThrowsAsync<RefusedException>(() => transport.AskAsync(new GrantRequest("a", []), Cancellation));
            Assert.Equal((Refusal.NotFound, "There is no service 'none'."), (refused.Reason, refused.Faults.Single()));
        });
    }
}
