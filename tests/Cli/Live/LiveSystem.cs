using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Cli.Emulated;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Formats;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Controller;
using SwanOrleans.Model;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>What <c>swan up</c> runs, in the test's own process and with short times.</summary>
internal sealed class LiveSystem : IAsyncDisposable
{
    public const string OneLink = "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1 Gbps}]";

    private readonly EmulatedDeployment _deployment;
    private readonly StringWriter _log;
    private readonly TextWriter _logGate;
    private long _lastRoundStartedAt;

    private LiveSystem(EmulatedDeployment deployment, StringWriter log, TextWriter logGate)
    {
        (_deployment, _log, _logGate) = (deployment, log, logGate);
        Http = new HttpClient { BaseAddress = new Uri(deployment.Server.Urls.First()) };
        deployment.RoundFinished += (round, _) =>
        {
            Rounds.Enqueue(round);
            Volatile.Write(ref _lastRoundStartedAt, Stopwatch.GetTimestamp() - (long)(round.Elapsed.TotalSeconds * Stopwatch.Frequency));
        };
    }

    public static TimeSpan ShortGrantLife { get; } = TimeSpan.FromSeconds(3);

    public HttpClient Http { get; }

    public SwanServer Server => _deployment.Server;

    public EmulatedNetwork Network => _deployment.Network;

    public ConcurrentQueue<RoundSummary> Rounds { get; } = [];

    /// <summary>The warnings and errors so far.</summary>
    public string Log
    {
        get
        {
            // A synchronized writer locks itself while it writes.
            lock (_logGate)
            {
                return _log.ToString();
            }
        }
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static async Task<LiveSystem> StartAsync(
        string network, string? demands = null, string mix = "0/0/100",
        double scale = 1, string? data = null, Action<ControlOptions>? adjust = null, Policy? policy = null, string? adminToken = null)
    {
        var control = new ControlOptions
        {
            Period = TimeSpan.FromMilliseconds(300),
            ConnectGrace = TimeSpan.FromSeconds(30),

            // Only a host that polls and a broker that restarts make a round wait for a grant's life. The emulated hosts acknowledge,
            // and with the short life a stall of one second would stop their traffic.
            GrantLifetime = demands is null || data is not null ? ShortGrantLife : TimeSpan.FromSeconds(15),
        };
        adjust?.Invoke(control);
        var log = new StringWriter();
        var terminal = new Terminal(Stream.Null, log);
        var logs = new TerminalLogs(terminal) { IsOn = true };
        var options = new ServerOptions { DataFolder = data, Control = control, Security = new() { AdminToken = adminToken } };
        var system = new LiveSystem(await EmulatedDeployment.StartAsync(options, logs, Cancellation), log, terminal.Error);

        if (policy is not null)
        {
            await system.Server.Cluster.GetGrain<IIntentGrain>(0).SetPolicy(policy);
        }

        var parsed = NetworkFile.Parse(network, "network").Network;
        var intervals = demands is null ? [] : DemandsFile.Parse(demands, "demands", parsed, ClassMix.Parse(mix), scale).Intervals;
        await system._deployment.RunAsync(parsed, new DemandScript(intervals), Cancellation);
        return system;
    }

    /// <summary>Waits for this many rounds to start and finish, and gives the last.</summary>
    public async Task<RoundSummary> AfterRoundsAsync(int count)
    {
        var target = Rounds.Count + count + 1;
        await Eventually.TrueAsync(() => Rounds.Count >= target, $"round {target}");
        return Rounds.Last();
    }

    /// <summary>Waits for this many more rounds of the period, however many others there are.</summary>
    public Task AfterPeriodsAsync(int count)
    {
        var seen = Rounds.Count;
        return Eventually.TrueAsync(() => Rounds.Skip(seen).Count(round => round.Cause == RoundCause.Period) >= count, $"{count} periods");
    }

    /// <summary>Asks for a round, and waits for one that started after that. Whatever was under way has ended by then.</summary>
    public async Task<RoundSummary> RoundAsync()
    {
        var askedAt = Stopwatch.GetTimestamp();
        await Server.Cluster.GetGrain<IControllerGrain>(0).RequestRound(RoundCause.Retry);
        await Eventually.TrueAsync(() => Volatile.Read(ref _lastRoundStartedAt) > askedAt, "the round that was asked for");
        return Rounds.Last();
    }

    public Task<RoundSummary> RoundWhereAsync(Func<RoundSummary, bool> condition) => RoundFromAsync(Rounds.Count, condition);

    public Task CarriesAsync(string wire, double rateMbps) =>
        Eventually.TrueAsync(() => Math.Abs(Network.Observer.LoadMbps(wire) - rateMbps) < 1, $"{rateMbps} Mbps on {wire}");

    public Task<HttpResponseMessage> PutAsync(string route, string body) =>
        Http.PutAsync($"api/v1/{route}", new StringContent(body), Cancellation);

    public Task<JsonElement> GetAsync(string route) => Http.GetFromJsonAsync<JsonElement>($"api/v1/{route}", Cancellation);

    public Task<HttpResponseMessage> AskAsync(string service, string host, string body) =>
        Http.PostAsync($"api/v1/services/{service}/hosts/{host}/grants", new StringContent(body), Cancellation);

    /// <summary>Asks from a to b as the plainest client would, with no acknowledgement and no wait.</summary>
    public async Task<double> PollAsync(string service, string host, double rateMbps)
    {
        using var response =
            await AskAsync(service, host, $$"""{"site": "a", "demands": [{"destination": "b", "rateMbps": {{rateMbps}}}]}""");
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Grant>(Cancellation))!.Grants.Single().RateMbps;
    }

    public void AssertSafe()
    {
        Assert.Empty(Network.Observer.Breaches);
        Assert.DoesNotContain("error:", Log, StringComparison.Ordinal);
        Assert.DoesNotContain("verifier", Log, StringComparison.Ordinal);
    }

    public async ValueTask DisposeAsync()
    {
        TestContext.Current.TestOutputHelper?.Write(Log);
        Http.Dispose();
        await _deployment.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
    }

    private async Task<RoundSummary> RoundFromAsync(int seen, Func<RoundSummary, bool> condition)
    {
        await Eventually.TrueAsync(() => Rounds.Skip(seen).Any(condition), "a round that meets the condition");
        return Rounds.Skip(seen).First(condition);
    }
}

internal static class RoundSummaries
{
    public static double RateMbps(this RoundSummary round, string flow) =>
        round.Plan.Flows.SingleOrDefault(planned => planned.Flow.Name == flow)?.RateMbps ?? 0;

    public static double CarriedMbps(this RoundSummary round, TrafficClass trafficClass) =>
        round.Plan.Flows.Where(planned => planned.Flow.Class == trafficClass).Sum(planned => planned.RateMbps);
}
