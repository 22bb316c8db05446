using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Tests.Security;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Model;
using static System.Net.HttpStatusCode;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Api;

/// <summary>Usage, events and metrics as the API shows them, and what hosts and operators say for their sake.</summary>
public sealed class RecordsApiTests
{
    private const string Formula = "=1+1,\"x\"";

    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Elastic);
    private static readonly DateTime Day = DateTime.UtcNow.Date.AddDays(-1);

    [Fact]
    public async Task Usage_events_and_prefixes_are_there_after_a_restart()
    {
        using var data = new ScratchFolder();
        await using (var first = await StartAsync(data.Path))
        {
            var lane = new LaneReport(new("b", Flow.Class), 0, 0, 0)
            {
                Span = TimeSpan.FromHours(2),
                AllocatedMegabits = 9,
                SentMegabits = 4,
            };
            new UsageRecorder(first.Services.GetRequiredService<UsageBook>())
                .Record(Day.AddHours(2), [(new("mine", "a"), [lane]), (new(Formula, "a"), [lane])]);
            var alerts = first.Services.GetRequiredService<OverAllocationAlerts>();
            alerts.Update([new(Flow, "mine", 30, 10) { Host = "h" }, new(Flow, null, 50, 40)]);
            alerts.Update([new(Flow, null, 60, 40)]);
            Assert.Contains("over-allocation: Service 'mine' in flow 'a>b/elastic' sends 30 Mbps", first.Logged(LogLevel.Warning));
            await first.ReadAsync(Admin, "PUT", "services/mine", """{"class": "elastic", "prefixes": ["10.1.0.0/24"]}""");
        }

        await using var server = await StartAsync(data.Path);
        await AssertUsageAsync(server);
        await AssertEventsAsync(server);
        Assert.Equal("10.1.0.0/24", (await server.ReadAsync(Admin, "GET", "services/mine")).GetProperty("prefixes")[0].GetString());
        using var overlap = await server.SendAsync(Admin, "PUT", "services/other", """{"class": "elastic", "prefixes": ["10.1.0.0/16"]}""");
        Assert.Equal(BadRequest, overlap.StatusCode);
        Assert.Contains("mine", await overlap.Content.ReadAsStringAsync(Cancellation));
    }

    [Fact]
    public async Task Each_server_has_its_own_metrics_with_a_bounded_number_of_services()
    {
        await using var server = await StartAsync(null);
        await using var neighbour = await StartAsync(null);
        var alerts = server.Services.GetRequiredService<OverAllocationAlerts>();
        alerts.Update([new(Flow, Formula, 30, 10), .. Enumerable.Range(0, 150).Select(n => new OverAllocation(Flow, $"s{n}", 2, 1))]);

        var lines = (await TextAsync(server, "/metrics")).Split('\n');
        Assert.Equal(101, lines.Count(line => line.StartsWith("swan_excess_mbps{", StringComparison.Ordinal)));
        Assert.Equal("20", ValueOf(lines, "swan_excess_mbps", "service=\"=1+1,\\\"x\\\"\""));
        Assert.Equal("51", ValueOf(lines, "swan_over_allocations_total", "service=\"(other)\""));
        Assert.Equal("0", ValueOf(lines, "swan_top_ups_total", "outcome=\"raised\""));
        Assert.DoesNotContain("service=", await TextAsync(neighbour, "/metrics"));

        alerts.Forget();
        Assert.Equal("0", ValueOf((await TextAsync(server, "/metrics")).Split('\n'), "swan_excess_mbps", "service=\"s0\""));
    }

    [Fact]
    public async Task A_report_is_checked_and_brings_an_interactive_host_its_part_of_the_normal_rate()
    {
        // With no switch connected, no round gets far enough to set the normal rates itself.
        await using var server = await SecuredServer.StartAsync(
            new() { Security = new() { AdminToken = Admin }, Control = new() { ConnectGrace = TimeSpan.FromHours(1) } });
        await server.FurnishAsync();
        await server.ReadAsync(Admin, "PUT", "services/web", """{"class": "interactive"}""");
        await server.Server.Cluster.GetGrain<INormalRatesGrain>("a").SetRates(new(1000, 0, 0), [new("b", 80)]);
        const string Route = "services/web/hosts/h/grants";

        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", Route, Report("b", -1)));
        Assert.False((await server.ReadAsync(Admin, "POST", Route, Report("removed", 5))).TryGetProperty("normalRates", out _));
        await Eventually.TrueAsync(async () =>
            (await server.ReadAsync(Admin, "POST", Route, Report("b", 5))).TryGetProperty("normalRates", out var rates)
            && Math.Abs(rates[0].GetProperty("rateMbps").GetDouble() - 80) < 1e-6);

        static string Report(string destination, double rateMbps) =>
            JsonSerializer.Serialize(new { site = "a", demands = Array.Empty<int>(), sent = new[] { new { destination, rateMbps } } });
    }

    private static async Task AssertUsageAsync(SecuredServer server)
    {
        var (_, host) = await server.MakeTokenAsync("host", "mine");
        Assert.Equal(4, (await server.ReadAsync(Admin, "GET", "usage")).GetArrayLength());
        Assert.Equal(
            $$"""[{"hour":"{{Day:s}}+00:00","service":"mine","class":"elastic","allocatedMegabits":4.5,"usedMegabits":2}]""",
            (await server.ReadAsync(host, "GET", $"usage?service=mine&to={Day.AddHours(1):s}Z")).GetRawText());
        Assert.Equal(
            [
                "hour,service,class,allocatedMegabits,usedMegabits",
                $"{Day.AddHours(1):s}Z,\"'=1+1,\"\"x\"\"\",elastic,4.5,2",
                $"{Day.AddHours(1):s}Z,\"mine\",elastic,4.5,2",
                "",
            ],
            (await TextAsync(server, $"usage?format=csv&from={Day.AddMinutes(70):s}")).Split("\r\n"));

        string[] foreign = ["usage", "usage?service=other", "usage?service=mine&service=other", "events?service=mine"];
        await Assert.AllAsync(foreign, async route => Assert.Equal(Forbidden, await server.StatusAsync(host, "GET", route)));
        string[] wrong =
            ["usage?servce=mine", "usage?from=soon", "usage?format=xml", "usage?from=2026-01-02&to=2026-01-01", "events?limit=0"];
        await Assert.AllAsync(wrong, async route => Assert.Equal(BadRequest, await server.StatusAsync(Admin, "GET", route)));
    }

    private static async Task AssertEventsAsync(SecuredServer server)
    {
        Assert.Equal(
            ["back-within-allocation information", "over-allocation warning", "over-allocation warning"],
            (await server.ReadAsync(Admin, "GET", "events")).EnumerateArray()
                .Where(one => one.GetProperty("subjects").TryGetProperty("flow", out _))
                .Select(one => $"{one.GetProperty("kind")} {one.GetProperty("severity")}"));
        var found = Assert.Single((await server.ReadAsync(Admin, "GET", "events?service=mine&kind=over-allocation")).EnumerateArray());
        Assert.Equal(
            new Dictionary<string, string> { ["flow"] = "a>b/elastic", ["host"] = "h", ["service"] = "mine" },
            found.GetProperty("subjects").Deserialize<Dictionary<string, string>>());
    }

    private static Task<SecuredServer> StartAsync(string? data) =>
        SecuredServer.StartAsync(new() { DataFolder = data, Security = new() { AdminToken = Admin } });

    private static async Task<string> TextAsync(SecuredServer server, string route) =>
        await (await server.SendAsync(Admin, "GET", route)).EnsureSuccessStatusCode().Content.ReadAsStringAsync(Cancellation);

    private static string ValueOf(string[] lines, string metric, string label) =>
        lines.Single(line => line.StartsWith($"{metric}{{", StringComparison.Ordinal) && line.Contains(label)).Split("} ")[1].Split(' ')[0];
}
