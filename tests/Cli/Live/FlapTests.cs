using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class FlapTests
{
    private const string Demands = "source,destination,rate\na,b,5000";

    [Fact]
    public async Task A_link_that_keeps_failing_is_held_and_then_starts_no_rounds()
    {
        await using var system = await StartAsync(RoundTests.Diamond, Demands, control => control.FirstHold = control.LongestHold = Hour);
        await FlapAsync(system, "up>b", thenIs: "up");
        await system.CarriesAsync("up>b", 1000);
        await FlapAsync(system, "up>b", thenIs: "damped");
        await system.SettlesAtAsync(500);
        var rounds = system.Rounds.Count;

        for (var flap = 0; flap < 20; flap++)
        {
            await FlapAsync(system, "up>b", thenIs: "damped");
        }

        // One round may have been due already.
        Assert.InRange(system.Rounds.Count - rounds, 0, 1);
        Assert.Equal(0, system.Network.Observer.LoadMbps("up>b"), 6);
        Assert.Single(system.Log.Split('\n'), line => line.Contains("Link up>b keeps failing", StringComparison.Ordinal));
        system.AssertSafe();
    }

    [Fact]
    public async Task A_held_link_comes_back_by_itself()
    {
        await using var system =
            await StartAsync(RoundTests.Diamond, Demands, control => control.FirstHold = TimeSpan.FromMilliseconds(500));
        await FlapAsync(system, "up>b", thenIs: "up");
        system.Network.SetLinkUp("up>b", up: false);
        await system.SettlesAtAsync(500);
        await system.LinkIsAsync("up>b", "down");

        system.Network.SetLinkUp("up>b", up: true);

        await system.CarriesAsync("up>b", 1000);
        Assert.Contains("Link up>b keeps failing", system.Log, StringComparison.Ordinal);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_held_link_is_used_where_there_is_no_other()
    {
        await using var system = await StartAsync(LiveSystem.OneLink, Demands, control => control.FirstHold = control.LongestHold = Hour);
        await FlapAsync(system, "a>b", thenIs: "up");
        system.Network.SetLinkUp("a>b", up: false);
        await system.LinkIsAsync("a>b", "down");
        await Eventually.TrueAsync(async () => (await system.RoundAsync()).RateMbps("a>b/background") == 0);

        system.Network.SetLinkUp("a>b", up: true);

        await system.CarriesAsync("a>b", 1000);
        await system.LinkIsAsync("a>b", "damped");
        system.AssertSafe();
    }

    private static async Task FlapAsync(LiveSystem system, string wire, string thenIs)
    {
        system.Network.SetLinkUp(wire, up: false);
        await system.LinkIsAsync(wire, "down");
        system.Network.SetLinkUp(wire, up: true);
        await system.LinkIsAsync(wire, thenIs);
        if (thenIs == "up")
        {
            // Both ends have told of this flap by then, so the next is seen for itself.
            await system.RoundAsync();
        }
    }
}
