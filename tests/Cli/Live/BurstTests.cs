using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>Interactive traffic from a to b that has been at 850 Mbps and is now at 300, on its shortest path.</summary>
public sealed class BurstTests
{
    private static readonly FlowKey Interactive = new("a", "b", TrafficClass.Interactive);

    [Fact]
    public async Task With_no_controller_a_burst_takes_its_own_route_and_normal_traffic_stays()
    {
        await using var system = await LearnAsync("source,destination,class,rate\na,b,background,5000");
        var observer = system.Network.Observer;
        var round = await system.RoundWhereAsync(round => round.RateMbps("a>b/background") > 1690);
        Assert.True(PlanVerifier.Check(round.Plan, new()).IsSafe);
        system.Network.Switch("a").Disconnect();
        await Eventually.TrueAsync(() => system.Network.Switch("a").Connections == 0);
        Assert.Equal(300, observer.QueueMbps("a>up", 0), tolerance: 4);

        system.Network.SetSending("users", Interactive, 1100, null);

        // On its normal route alone, 100 would be lost.
        Assert.Equal(1100, observer.DeliveredMbps("users", Interactive), tolerance: 1e-3);
        Assert.InRange(observer.QueueMbps("a>down", 0), 400, 800.01);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_burst_route_leaves_a_link_that_fails_or_is_drained_and_ends_with_the_policy()
    {
        await using var system = await LearnAsync();

        system.Network.SetLinkUp("down>b", false);
        await BurstsByDetourAsync(system, false);
        system.Network.SetLinkUp("down>b", true);
        await BurstsByDetourAsync(system, true);

        await system.PutAsync("drains/links/down%3Eb", "");
        await Eventually.TrueAsync(async () => (await system.GetAsync("drains"))[0].GetProperty("state").ValueEquals("drained"));
        Assert.False(await UsesDetourAsync(system));
        await system.Http.DeleteAsync("api/v1/drains/links/down%3Eb", TestContext.Current.CancellationToken);
        await BurstsByDetourAsync(system, true);

        await system.PutAsync("policy", "{}");
        await BurstsByDetourAsync(system, false);
        Assert.Empty((await system.GetAsync("switches/a")).GetProperty("meters").EnumerateArray());
        system.AssertSafe();
    }

    [Fact]
    public async Task A_switch_that_cannot_remark_goes_by_the_marks_of_its_hosts()
    {
        await using var system = await LearnAsync(metering: Metering.Drop);
        Assert.Empty((await system.GetAsync("switches/a")).GetProperty("meters").EnumerateArray());
        system.Network.Switch("a").Disconnect();
        await Eventually.TrueAsync(() => system.Network.Switch("a").Connections == 0);

        system.Network.SetTraits("marking", new() { MarksBurst = true });
        system.Network.SetSending("marking", Interactive, 800, null);

        Assert.Equal(800, system.Network.Observer.DeliveredMbps("marking", Interactive), tolerance: 1e-3);
        Assert.InRange(system.Network.Observer.QueueMbps("a>down", 0), 400, 800.01);
        system.AssertSafe();
    }

    private static async Task<LiveSystem> LearnAsync(string? demands = null, Metering metering = Metering.Remark)
    {
        var system = await LiveSystem.StartAsync(RoundTests.Diamond.Replace("500", "1000", StringComparison.Ordinal), demands);
        system.Network.Switch("a").Metering = metering;
        await system.RoundAsync();
        system.Network.SetSending("users", Interactive, 850, null);
        await system.RoundWhereAsync(round => round.Plan.Flows.Any(planned => planned.Flow.PeakMbps > 845));
        system.Network.SetSending("users", Interactive, 300, null);
        await system.RoundWhereAsync(round => Math.Abs(round.RateMbps($"{Interactive}") - 300) < 1);
        await system.PutAsync("policy", """{"bursts": 1, "burstPenalty": 3}""");
        await BurstsByDetourAsync(system, true);
        return system;
    }

    private static Task BurstsByDetourAsync(LiveSystem system, bool does) =>
        Eventually.TrueAsync(async () => await UsesDetourAsync(system) == does);

    private static async Task<bool> UsesDetourAsync(LiveSystem system) =>
        (await system.GetAsync("switches/a")).TryGetProperty("excessTunnels", out var tunnels)
        && tunnels.EnumerateArray().Any(tunnel => tunnel.GetProperty("port").GetInt32() == 3);
}
