using System.Diagnostics;
using SwanOrleans.Cli.Tests.Security;

namespace SwanOrleans.Cli.Tests.Telemetry;

[Collection(nameof(RecordedRun))]
public sealed class MetricsTests(RecordedRun run)
{
    /// <summary>200 + 199 + ... + 91.</summary>
    private const double AllMbps = 16_005;

    private static readonly string[] ControllersOwn =
    [
        "swan_switches", "swan_links", "swan_drains", "swan_last_round_timestamp_seconds", "swan_demand_mbps", "swan_carried_mbps",
        "swan_service_demand_mbps", "swan_service_granted_mbps", "swan_link_load_ratio", "swan_peak_load_ratio",
    ];

    [Fact]
    public void A_healthy_server_shows_its_part_its_network_and_its_traffic()
    {
        var scrape = run.Healthy;

        Assert.Equal(1, scrape["swan_controller", RecordedRun.Silo]);
        Assert.Equal([1, 1, 1], [scrape["swan_epoch"], scrape["swan_takeovers_total"], scrape["swan_silos_answering"]]);
        Assert.Equal(3600, scrape["swan_period_seconds"]);
        Assert.Equal([0, 0, 0], [scrape["swan_paused"], scrape["swan_shadow"], scrape["swan_clustered"]]);
        Assert.Equal([RecordedRun.Sites, 55], [scrape["swan_switches", "reachable"], scrape["swan_links", "up"]]);
        Assert.Equal(AllMbps, scrape["swan_demand_mbps", "elastic"], tolerance: 1);
        Assert.Equal(AllMbps, scrape["swan_carried_mbps", "elastic"], tolerance: 1);
        Assert.Equal(0.2, scrape["swan_peak_load_ratio"], tolerance: 1e-3);
        Assert.InRange(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - scrape["swan_last_round_timestamp_seconds"], -1, 3600);
        Assert.Equal(scrape["swan_round_duration_seconds_sum"], scrape["swan_round_phase_duration_seconds_sum"], tolerance: 1e-6);
        Assert.InRange(scrape["swan_switch_operations_total"], RecordedRun.Services.Length, double.MaxValue);
        Assert.InRange(scrape["swan_grant_requests_total", "granted"], RecordedRun.Services.Length, double.MaxValue);
    }

    [Fact]
    public void The_largest_hundred_services_keep_their_names_whatever_they_are_and_the_rest_add_up() => Assert.All(
        ["swan_service_demand_mbps", "swan_service_granted_mbps"],
        metric =>
        {
            var named = run.Healthy.Of(metric).Select(series => series.Labels["service"]);
            Assert.Equal(RecordedRun.Services[..100].Append("(other)").ToHashSet(), [.. named]);
            Assert.Equal(AllMbps, run.Healthy[metric], tolerance: 1);
        });

    [Fact]
    public void The_fullest_hundred_links_keep_their_names_and_the_rest_show_their_worst()
    {
        Assert.Equal(101, run.Healthy.Of("swan_link_load_ratio").Count());
        Assert.Equal(0.2, run.Healthy["swan_link_load_ratio", $"{RecordedRun.AwkwardSite}>s1"], tolerance: 1e-3);
        Assert.Equal(0.1, run.Healthy["swan_link_load_ratio", "(other)"], tolerance: 1e-4);
    }

    [Fact]
    public void No_label_of_any_metric_has_more_values_than_that() => Assert.All(
        run.Healthy.All.Concat(run.Troubled.All).SelectMany(series => series.Labels).Distinct().CountBy(label => label.Key),
        label => Assert.InRange(label.Value, 1, 101));

    [Fact]
    public void Troubles_show()
    {
        var scrape = run.Troubled;

        Assert.Equal([1, 1, 53], [scrape["swan_links", "down"], scrape["swan_links", "draining"], scrape["swan_links", "up"]]);
        Assert.Equal([1, 1], [scrape["swan_switches", "unreachable"], scrape["swan_grant_requests_total", "refused"]]);
        Assert.Equal(0, run.Healthy["swan_switch_batches_total", "failed"]);
        Assert.InRange(scrape["swan_switch_batches_total", "failed"], 1, double.MaxValue);
        Assert.InRange(scrape["swan_rounds_total", "link"], 1, double.MaxValue);
    }

    [Fact]
    public void A_silo_that_has_lost_the_lease_drops_the_controllers_gauges_and_keeps_its_counts()
    {
        Assert.All(ControllersOwn, metric => Assert.Equal((true, false), (run.Troubled.Of(metric).Any(), run.Deposed.Of(metric).Any())));
        Assert.Equal(0, run.Deposed["swan_controller"]);
        Assert.InRange(run.Deposed["swan_rounds_total"], run.Troubled["swan_rounds_total"], double.MaxValue);
    }

    [Fact]
    public void The_manual_lists_every_metric_and_no_other()
    {
        var listed = File.ReadLines(Path.Combine(Repository.Root, "docs", "monitoring.md"))
            .Where(line => line.StartsWith("| `swan_", StringComparison.Ordinal) || line.StartsWith("| `dotnet_", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Split(',')).Select(name => name.Trim(' ', '`'));
        var exported = run.Troubled.Text.Split('\n').Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[2]).Where(name => name != "target_info");

        Assert.Equal(exported.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_time_that_a_host_asks_to_wait_is_not_counted_as_latency()
    {
        // With no switch in reach no round finishes, so the grant stays as it is and the request is held to its end.
        await using var server = await SecuredServer.StartAsync(new() { Control = new() { ConnectGrace = TimeSpan.FromHours(1) } });
        using var http = new HttpClient { BaseAddress = new Uri(server.Server.Urls.First()) };
        await server.FurnishAsync();
        const string Route = "services/mine/hosts/h/grants";
        var first = await server.ReadAsync(SecuredServer.Admin, "POST", Route, """{"site": "a", "demands": []}""");
        var before = await ScrapeAsync(1);

        var startedAt = Stopwatch.GetTimestamp();
        var poll = $$"""{"site": "a", "demands": [], "waitSeconds": 0.5, "acknowledge": {{first.GetProperty("id")}}}""";
        await server.ReadAsync(SecuredServer.Admin, "POST", Route, poll);
        var seconds = Stopwatch.GetElapsedTime(startedAt).TotalSeconds;

        var after = await ScrapeAsync(2);
        Assert.InRange(after["swan_grant_duration_seconds_sum"] - before["swan_grant_duration_seconds_sum"], 0, seconds - 0.45);

        Task<Scrape> ScrapeAsync(int requests) => Scrape.WhenAsync(http, scrape => scrape["swan_grant_duration_seconds_count"] == requests);
    }
}
