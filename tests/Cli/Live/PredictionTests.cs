using SwanOrleans.Grains.Controller;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class PredictionTests
{
    private const string Greedy = "source,destination,class,rate\na,b,elastic,5000\na,b,background,5000";

    private static readonly FlowKey Interactive = new("a", "b", TrafficClass.Interactive);

    [Fact]
    public async Task Elastic_traffic_leaves_room_for_past_errors_and_background_uses_it_also_under_the_next_controller()
    {
        using var data = new ScratchFolder();
        await using (var system = await LiveSystem.StartAsync(LiveSystem.OneLink, Greedy, data: data.Path))
        {
            system.Network.SetSending("users", Interactive, 200, null);
            await system.RoundWhereAsync(round => round.RateMbps($"{Interactive}") > 199.5);
            await system.AfterPeriodsAsync(3);
            system.Network.SetSending("users", Interactive, 300, null);

            var round = await system.RoundWhereAsync(round => round.RateMbps($"{Interactive}") > 299.5 && MarginOf(round) > 20);

            Assert.Equal(600 - MarginOf(round), round.RateMbps("a>b/elastic"), tolerance: 7);
            Assert.Equal(100 + MarginOf(round), round.RateMbps("a>b/background"), tolerance: 7);
            await system.AfterPeriodsAsync(2);
            system.AssertSafe();
        }

        // With so long a period, it can learn nothing by itself.
        await using var next = await LiveSystem.StartAsync(
            LiveSystem.OneLink, Greedy, data: data.Path, adjust: control => control.Period = TimeSpan.FromHours(1));
        Assert.True(MarginOf(await next.RoundAsync()) > 10);
    }

    private static double MarginOf(RoundSummary round) =>
        round.Plan.Flows.Single(planned => planned.Flow.Key == Interactive).Flow.MarginMbps;
}
