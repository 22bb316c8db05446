using System.Net.Http.Json;
using SwanOrleans.Contracts;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class PauseTests
{
    private const string Demands = "source,destination,rate\na,b,5000";

    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Background);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Nothing_is_moved_repaired_or_raised_until_the_pause_ends()
    {
        await using var system = await StartAsync(RoundTests.Diamond, Demands);
        await system.SettlesAtAsync(1500);
        await system.PutAsync("services/late", """{"class": "elastic"}""");
        await system.RoundAsync();
        await PauseAsync(system);
        var (rounds, operations) = (system.Rounds.Count, Operations(system, "a", "up", "b"));
        var grantedMbps = system.Rounds.Last().RateMbps("a>b/background");

        system.Network.SetLinkUp("up>b", up: false);
        await system.LinkIsAsync("up>b", "down");
        await ShowsAsync(system, "carriedMbps", 500);
        await system.DrainAsync("links/a>down");
        await system.DrainWaitsAsync("a>down", "paused");
        await Eventually.TrueAsync(async () =>
        {
            Assert.Equal(0, await system.PollAsync("late", "h", 100));
            return await TotalAsync(system, "demandMbps") > 5099;
        });
        system.Kill("down", linksStayUp: true);
        system.Revive();
        system.Network.SetLinkUp("up>b", up: true);
        await ShowsAsync(system, "carriedMbps", 1000);

        Assert.Equal((rounds, operations, 0), (system.Rounds.Count, Operations(system, "a", "up", "b"), Operations(system, "down")));
        Assert.Equal(grantedMbps, system.Network.Observer.SendingMbps(Flow), 6);
        Assert.Equal("active", (await system.GetAsync("status")).GetProperty("controller").GetProperty("state").GetString());

        await system.Http.DeleteAsync("api/v1/pause", Cancellation);
        await system.DrainedAsync("a>down");
        await system.DeliversAsync("a", "b", TrafficClass.Background);
        Assert.Equal(RoundCause.Intent, system.Rounds.ElementAt(rounds).Cause);
    }

    [Fact]
    public async Task An_update_that_is_under_way_finishes_and_is_the_last()
    {
        await using var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, adjust: control => (control.Period, control.GrantLifetime) = (Hour, TimeSpan.FromMinutes(10)));
        await system.PutAsync("services/silent", """{"class": "background"}""");
        await system.PutAsync("services/urgent", """{"class": "elastic"}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("silent", "h", 1000) > 999);
        await system.PollAsync("urgent", "h", 400);
        await Eventually.TrueAsync(async () => await system.GetAsync("update") is var update
            && update.GetProperty("state").GetString() == "running" && update.GetProperty("hosts").GetArrayLength() > 0
            && await system.PollAsync("silent", "h", 1000) < 601);
        var rounds = system.Rounds.Count;

        (await system.PutAsync("pause", "")).EnsureSuccessStatusCode();
        var lowered = await AskAsync(system, "");
        await AskAsync(system, $$""", "acknowledge": {{lowered.Id}}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("urgent", "h", 800) > 399);
        await ShowsAsync(system, "demandMbps", 1800);

        Assert.Equal(rounds + 1, system.Rounds.Count);
        Assert.Equal(600, await system.PollAsync("silent", "h", 1000), 0.5);
        Assert.Equal(400, await system.PollAsync("urgent", "h", 800), 0.5);
        system.AssertSafe();

        static async Task<Grant> AskAsync(LiveSystem system, string more)
        {
            var body = $$"""{"site": "a", "demands": [{"destination": "b", "rateMbps": 1000}]{{more}}}""";
            return (await (await system.AskAsync("silent", "h", body)).Content.ReadFromJsonAsync<Grant>(Cancellation))!;
        }
    }

    /// <summary>Only what was read during the pause gives it as the reason why a flow is short.</summary>
    private static async Task PauseAsync(LiveSystem system)
    {
        (await system.PutAsync("pause", "")).EnsureSuccessStatusCode();
        await Eventually.TrueAsync(async () => (await system.GetAsync("flows")).ToString().Contains("paused", StringComparison.Ordinal));
    }

    private static long Operations(LiveSystem system, params string[] switches) =>
        switches.Sum(name => system.Network.Switch(name).OperationsReceived());

    private static async Task<double> TotalAsync(LiveSystem system, string key) =>
        (await system.GetAsync("traffic")).GetProperty(key).GetProperty("total").GetDouble();

    private static Task ShowsAsync(LiveSystem system, string key, double totalMbps) =>
        Eventually.TrueAsync(async () => Math.Abs(await TotalAsync(system, key) - totalMbps) < 10, $"{key} of {totalMbps}");
}
