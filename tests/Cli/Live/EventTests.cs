using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class EventTests
{
    [Fact]
    public async Task Each_thing_that_befalls_the_network_is_told_once_however_many_rounds_see_it()
    {
        await using var system = await StartAsync(RoundTests.Diamond, "source,destination,rate\na,b,5000");
        await system.SettlesAtAsync(1500);

        await AfterAsync("link-down", () => system.Network.SetLinkUp("up>b", up: false));
        await system.DrainAsync("links/down>b");
        await AfterAsync("drain-stuck", () => { });
        await AfterAsync("drain-done", () => system.Network.SetLinkUp("up>b", up: true));
        await AfterAsync("switch-lost", system.Network.Switch("down").Disconnect);
        await system.UndrainAsync("links/down>b");
        await AfterAsync("switch-back", system.Network.Switch("down").Reconnect);

        Assert.Equal(
            [
                "controller silo swan", "link-down link up>b", "drain-stuck link down>b", "link-up link up>b", "drain-done link down>b",
                "switch-lost switch down", "switch-back switch down",
            ],
            from heard in (await system.GetAsync("events")).EnumerateArray().Reverse()
            let kind = heard.GetProperty("kind").GetString()
            where kind != "change"
            from subject in heard.GetProperty("subjects").EnumerateObject()
            select $"{kind} {subject.Name} {subject.Value}");
        Assert.Single(system.Log.Split('\n'), line => line.Contains("Switch down is out of reach. Its", StringComparison.Ordinal));

        async Task AfterAsync(string kind, Action cause)
        {
            cause();
            await Eventually.TrueAsync(async () => (await system.GetAsync($"events?kind={kind}")).GetArrayLength() > 0, kind);
            await system.RoundAsync();
            await system.RoundAsync();
        }
    }
}
