using System.Net;
using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>On one full link, good has 300 Mbps and bad has 200 of one elastic flow, and background has the rest.</summary>
public sealed class MisbehaviourTests
{
    private const string Demands = """
        source,destination,class,rate,service
        a,b,elastic,300,good
        a,b,elastic,200,bad
        a,b,background,5000,copies
        """;

    private static readonly FlowKey Elastic = new("a", "b", TrafficClass.Elastic);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Metering.Remark, "demoted")]
    [InlineData(Metering.Drop, "dropped")]
    public async Task A_host_that_ignores_its_grant_is_named_and_held_back_while_the_others_keep_their_rates(Metering metering, string fate)
    {
        await using var system = await StartAsync(metering);
        await system.PutAsync("services/bad", """{"class": "elastic", "prefixes": ["10.1.9.0/24"]}""");
        var observer = system.Network.Observer;

        system.Network.SetSending("rogue", Elastic, 2000, null);
        Assert.Equal(0, observer.QueueMbps("a>b", 2), tolerance: 1e-3);

        var found = await EventAsync(system, "over-allocation");
        Assert.Equal("bad", found.GetProperty("subjects").GetProperty("service").GetString());
        Assert.Contains(fate, found.GetProperty("message").GetString());
        await Eventually.TrueAsync(() => Math.Abs(observer.QueueMbps("a>b", 2) - 500) < 0.01);
        Assert.Equal(500, observer.QueueMbps("a>b", 1), tolerance: 0.01);
        Assert.Equal(300, observer.DeliveredMbps("good at a", Elastic), tolerance: 0.01);
        Assert.Matches(
            "swan_over_allocations_total{[^}]*service=\"bad\"[^}]*} 1", await system.Http.GetStringAsync("metrics", Cancellation));

        system.Network.SetSending("rogue", Elastic, 0, null);
        await EventAsync(system, "back-within-allocation");
        await Eventually.TrueAsync(async () => (await system.GetAsync("switches/a")).GetProperty("meters").GetArrayLength() == 0);
        system.AssertSafe();
    }

    [Fact]
    public async Task Without_prefixes_the_flow_is_named_and_its_excess_takes_only_what_is_spare()
    {
        await using var system = await StartAsync(Metering.Remark, Demands.Replace("5000", "400", StringComparison.Ordinal));
        var observer = system.Network.Observer;

        system.Network.SetSending("rogue", Elastic, 2000, null);

        var subjects = (await EventAsync(system, "over-allocation")).GetProperty("subjects");
        Assert.Equal($"{Elastic}", Assert.Single(subjects.EnumerateObject()).Value.GetString());
        await Eventually.TrueAsync(() => Math.Abs(observer.QueueMbps("a>b", 2) - 400) < 0.01);
        Assert.Equal(100, observer.QueueMbps("a>b", 3), tolerance: 0.01);
        system.AssertSafe();
    }

    [Fact]
    public async Task Usage_shows_what_each_service_had_and_what_nobody_was_granted()
    {
        await using var system = await StartAsync(Metering.None);
        system.Network.SetSending("rogue", Elastic, 2000, null);

        // Hosts' reports come a few seconds after their traffic, so the figures near their true ratios with time.
        await Eventually.TrueAsync(async () => await SumAsync(null, "usedMegabits") > 2000
            && await SumAsync("good", "allocatedMegabits") / await SumAsync("bad", "allocatedMegabits") is > 1.4 and < 1.6
            && await SumAsync("good", "usedMegabits") / await SumAsync("good", "allocatedMegabits") is > 0.6 and < 1.1);
        system.AssertSafe();

        async Task<double> SumAsync(string? service, string figure) => (await system.GetAsync("usage")).EnumerateArray()
            .Where(row => row.GetProperty("service").GetString() == service).Sum(row => row.GetProperty(figure).GetDouble());
    }

    private static async Task<LiveSystem> StartAsync(Metering metering, string demands = Demands)
    {
        var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, demands, adjust: control => control.PolicingHold = TimeSpan.FromSeconds(1));
        system.Network.Switch("a").Metering = metering;
        system.Network.SetTraits("bad at a", new() { Address = IPAddress.Parse("10.1.9.1") });
        system.Network.SetTraits("rogue", new() { Address = IPAddress.Parse("10.1.9.7"), IgnoresGrant = true });
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("a>b") > 899);
        await system.RoundAsync();
        return system;
    }

    private static async Task<JsonElement> EventAsync(LiveSystem system, string kind)
    {
        await Eventually.TrueAsync(async () => (await system.GetAsync($"events?kind={kind}")).GetArrayLength() > 0);
        return Assert.Single((await system.GetAsync($"events?kind={kind}")).EnumerateArray());
    }
}
