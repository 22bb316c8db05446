using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Emulated;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Formats;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Events;
using SwanOrleans.Model;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Telemetry;

/// <summary>
/// One server's life, for all the tests of what it told about itself. It has more links and services than get labels, and awkward
/// names. It runs well, then meets several troubles, then loses the lease and stops.
/// </summary>
[CollectionDefinition(nameof(RecordedRun))]
public sealed class RecordedRun : IAsyncLifetime, ICollectionFixture<RecordedRun>
{
    public const string Silo = "silo \"1\"";
    public const string AwkwardSite = "a\"} 1 \\n";
    public const int Sites = 11;

    /// <summary>The largest service first. Each asks for 1 Mbps less than the one before.</summary>
    internal static readonly string[] Services =
    [
        "x\",job=\"y\"} 1", "back\\slash\\", "<script>\u2028{{ . }}", "日本語 🦢", new('w', 253),
        .. Enumerable.Range(0, 105).Select(n => $"service {n}"),
    ];

    private static readonly string[] SiteNames = [AwkwardSite, .. Enumerable.Range(1, Sites - 1).Select(n => $"s{n}")];

    /// <summary>A full mesh, with one service on each direction of each link.</summary>
    private static readonly (string From, string To)[] Pairs =
        [.. from one in SiteNames from other in SiteNames where one != other select (one, other)];

    internal OtlpReceiver Collector { get; private set; } = null!;

    internal Scrape Healthy { get; private set; } = null!;

    internal Scrape Troubled { get; private set; } = null!;

    internal Scrape Deposed { get; private set; } = null!;

    internal List<JsonElement> Log { get; private set; } = [];

    public async ValueTask InitializeAsync()
    {
        Collector = await OtlpReceiver.StartAsync();
        var control = new ControlOptions { Period = TimeSpan.FromHours(1), ConnectGrace = TimeSpan.FromHours(1) };
        var options = new ServerOptions { Name = Silo, Otlp = Collector.Url, Control = control };
        using var output = new StringWriter();
        using (var logs = new LineLogs(output, Silo, isJson: true, LogLevel.Information))
        {
            await using var deployment = await EmulatedDeployment.StartAsync(options, logs, CancellationToken.None);
            await PlayAsync(deployment);
        }

        Log = [.. output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }

    public ValueTask DisposeAsync() => Collector.DisposeAsync();

    private static Network Mesh() => NetworkFile.Parse(
        JsonSerializer.Serialize(new
        {
            sites = SiteNames.Select(name => new { name }),
            links = Pairs.Where(pair => string.CompareOrdinal(pair.From, pair.To) < 0)
                .Select(pair => new { from = pair.From, to = pair.To, capacity = 1000 }),
        }),
        "mesh").Network;

    private async Task PlayAsync(EmulatedDeployment deployment)
    {
        var (server, network) = (deployment.Server, deployment.Network);
        using var http = new HttpClient { BaseAddress = new Uri(server.Urls.First()) };
        var demands = Pairs.Select((pair, n) => new Demand(pair.From, pair.To, TrafficClass.Elastic, 200 - n) { Service = Services[n] });
        await server.Cluster.GetGrain<IIntentGrain>(0).SetPolicy(new() { Paths = 2 });
        await deployment.RunAsync(Mesh(), new DemandScript([new(null, [.. demands])]), CancellationToken.None);
        Healthy = await Scrape.WhenAsync(http, scrape =>
            scrape["swan_last_round_timestamp_seconds"] > 0 && scrape["swan_grant_duration_seconds_count"] > 0);

        network.Switch("s1").Faults.RefuseNext(int.MaxValue);
        network.SetLinkUp("s1>s2", up: false);
        await Scrape.WhenAsync(http, scrape => scrape["swan_rounds_total", "failed"] > 0);
        network.Switch("s1").Disconnect();
        await http.PutAsync("api/v1/drains/links/s1%3Es3", null);
        await http.PostAsync("api/v1/services/unknown/hosts/h/grants", new StringContent("""{"site": "s1", "demands": []}"""));
        await Scrape.WhenAsync(http, scrape => scrape["swan_drains", "stuck"] > 0 && scrape["swan_switches", "unreachable"] > 0);
        await http.PutAsync("api/v1/pause", null);
        server.Services.GetRequiredService<OverAllocationAlerts>().Update([new(new("s1", "s2", TrafficClass.Elastic), Services[0], 2, 1)]);
        Troubled = await Scrape.WhenAsync(http, scrape => scrape["swan_paused"] > 0);

        server.Services.GetRequiredService<Lease>().Leave();
        Deposed = await Scrape.WhenAsync(http, _ => true);
    }
}
