using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>No round is due for an hour, whatever the demand, so only a top-up can raise a rate.</summary>
public sealed class SuddenDemandTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_broker_gets_what_the_installed_split_can_carry_and_no_switch_hears_of_it()
    {
        await using var system = await StartAsync();
        await Eventually.TrueAsync(async () => await system.PollAsync("sync", "one", 100) == 100);
        await system.RoundAsync();
        var operations = system.Network.Switch("a").Operations;

        await Eventually.TrueAsync(async () => await system.PollAsync("sync", "one", 400) == 400);
        await Eventually.TrueAsync(async () => await system.PollAsync("sync", "new", 200) == 200);

        // The longer way round could carry 450 more, but has no tunnel.
        await Eventually.TrueAsync(async () => await system.PollAsync("sync", "one", 5000) == 700);
        await Eventually.TrueAsync(async () => (await PlanAsync(system)).Flows.Any(planned => planned.RateMbps == 900));
        Assert.Equal(operations, system.Network.Switch("a").Operations);
        Assert.True(PlanVerifier.Check(await PlanAsync(system), new()).IsSafe);
        system.AssertSafe();
    }

    [Fact]
    public async Task Background_makes_way_before_elastic_traffic_rises()
    {
        await using var system = await StartAsync(LiveSystem.OneLink, "source,destination,class,rate\na,b,background,5000");
        var client = new GrantClient(new HttpGrantTransport(system.Http, "sync", "one"), "a", TimeProvider.System);
        var traffic = new Emulation.Hosts.HostTraffic("one", "a", system.Network);
        client.Granted += held => traffic.Obey(held.Grant, DateTimeOffset.UtcNow + held.Remaining);
        using var stopping = new CancellationTokenSource();
        var running = client.RunAsync(stopping.Token);
        client.SetDemands([new DestinationRate("b", 100)]);
        await Eventually.TrueAsync(() => client.RateMbps("b") == 100);
        await system.RoundAsync();
        await system.CarriesAsync("a>b", 1000);
        system.Network.Observer.TakePeakLoad();

        client.SetDemands([new DestinationRate("b", 700)]);

        await Eventually.TrueAsync(() => client.RateMbps("b") == 700);
        await system.CarriesAsync("a>b", 1000);
        Assert.InRange(system.Network.Observer.TakePeakLoad(), 0, 1 + 1e-6);
        system.AssertSafe();
        await stopping.CancelAsync();
        await running;
    }

    private static async Task<Model.Plan> PlanAsync(LiveSystem system) =>
        PlanFile.Parse(await system.Http.GetStringAsync("api/v1/plan", Cancellation), "plan");

    private static async Task<LiveSystem> StartAsync(string network = RoundTests.Diamond, string? demands = null)
    {
        var system = await LiveSystem.StartAsync(
            network, demands, adjust: control => control.Period = control.DemandGap = control.GrantLifetime = TimeSpan.FromHours(1));
        await system.PutAsync("services/sync", """{"class": "elastic"}""");
        return system;
    }
}
