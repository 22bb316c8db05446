using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class RoundTests
{
    public const string Diamond = """
        sites: [{name: a}, {name: up}, {name: down}, {name: b}]
        links:
          - {from: a, to: up, capacity: 1000, latency: 1}
          - {from: up, to: b, capacity: 1000, latency: 1}
          - {from: a, to: down, capacity: 500, latency: 2}
          - {from: down, to: b, capacity: 500, latency: 2}
        """;

    [Fact]
    public async Task The_measured_Abilene_day_plays_with_no_breach()
    {
        var (network, traffic) = (Repository.Shared("data/abilene/network.yaml"), Repository.Shared("data/abilene/traffic.csv"));
        await using var system = await LiveSystem.StartAsync(
            File.ReadAllText(network), File.ReadAllText(traffic), "15/25/60", scale: 20,
            adjust: control => control.Period = TimeSpan.FromMilliseconds(50));

        for (var hour = 0; hour < 24; hour++)
        {
            await system.AfterRoundsAsync(11);
        }

        system.AssertSafe();
        Assert.InRange(system.Network.Observer.TakePeakLoad(), 0.999, (1 / 0.9) + 1e-6);
        Assert.All(TrafficClasses.ByPriority, trafficClass => Assert.True(system.Rounds.Last().CarriedMbps(trafficClass) > 1000));
    }

    [Fact]
    public async Task Interactive_traffic_is_found_in_the_counters_and_comes_first()
    {
        await using var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, "source,destination,class,rate\na,b,interactive,300\na,b,elastic,5000\na,b,background,5000");

        var round = await system.RoundWhereAsync(round => Math.Abs(round.RateMbps("a>b/interactive") - 300) < 1);

        Assert.Equal(600, round.RateMbps("a>b/elastic"), tolerance: 1);
        Assert.Equal(100, round.RateMbps("a>b/background"), tolerance: 1);
        system.AssertSafe();
    }

    [Fact]
    public async Task The_server_warms_the_planner_up()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);

        await Eventually.TrueAsync(() => system.Server.WarmedUp.IsCompleted);

        Assert.Equal(TaskStatus.RanToCompletion, system.Server.WarmedUp.Status);
    }

    [Fact]
    public async Task The_same_demands_again_keep_the_plan_and_its_prices_and_touch_no_switch()
    {
        await using var system = await LiveSystem.StartAsync(Diamond, "source,destination,rate\na,b,5000\nup,b,700\na,down,400\nb,a,1200");
        await Eventually.TrueAsync(() => system.Rounds.LastOrDefault()?.Plan.Flows.Count(planned => planned.RateMbps > 0) == 4);
        var first = await system.AfterRoundsAsync(1);
        var operations = Operations();

        var later = await system.AfterRoundsAsync(2);

        Assert.Equal(operations, Operations());
        Assert.NotNull(first.Plan.Fingerprint);
        Assert.Equal(first.Plan.Fingerprint, later.Plan.Fingerprint);
        Assert.NotEmpty(first.Plan.Prices);
        Assert.Equal(first.Plan.Prices, later.Plan.Prices);
        system.AssertSafe();

        long Operations() => "a up down b".Split(' ').Sum(name => system.Network.Switch(name).Operations);
    }

    [Fact]
    public async Task A_cut_link_starts_a_round_at_once_and_so_does_its_repair()
    {
        await using var system = await LiveSystem.StartAsync(
            Diamond, "source,destination,rate\na,b,5000", adjust: control => control.Period = TimeSpan.FromHours(1));
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("up>b") > 999);

        // The survey of a round that is still due from the start could find the cut first.
        await system.RoundAsync();
        var cut = system.RoundWhereAsync(round => round.Cause == RoundCause.Link);
        system.Network.SetLinkUp("a>up", up: false);
        Assert.Equal(500, (await cut).RateMbps("a>b/background"), 3);
        await Eventually.TrueAsync(() => Math.Abs(system.Network.Observer.LoadMbps("down>b") - 500) < 1);

        system.Network.SetLinkUp("a>up", up: true);
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("up>b") > 999);
        system.AssertSafe();
    }

    [Fact]
    public async Task The_traffic_of_a_switch_out_of_reach_keeps_its_room_while_rounds_go_on()
    {
        await using var system = await LiveSystem.StartAsync(Diamond, "source,destination,rate\na,b,1300");
        await system.PutAsync("services/late", """{"class": "elastic"}""");
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("down>b") > 299);

        system.Network.Switch("a").Disconnect();
        await system.AfterRoundsAsync(1);
        await Eventually.TrueAsync(async () =>
        {
            using var asked =
                await system.AskAsync("late", "h", """{"site": "down", "demands": [{"destination": "b", "rateMbps": 1000}]}""");
            return system.Rounds.Last().RateMbps("down>b/elastic") > 0;
        });

        var round = system.Rounds.Last();
        Assert.Equal(1300, round.RateMbps("a>b/background"), tolerance: 0.1);
        Assert.InRange(round.RateMbps("down>b/elastic"), 1, 200);
        system.AssertSafe();
    }

    [Fact]
    public async Task Sites_of_two_switches_carry_their_traffic_before_and_after_losing_a_wire()
    {
        await using var system = await LiveSystem.StartAsync(
            """
            sites: [{name: a, switches: 2}, {name: m, switches: 2}, {name: b, switches: 2}]
            links: [{from: a, to: m, capacity: 1000}, {from: m, to: b, capacity: 1000}]
            """,
            "source,destination,rate\na,b,5000");
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("m-2>b-1") > 249);

        // Two switches divide 512 parts among the three wires that are left, so the fullest has 171.
        system.Network.SetLinkUp("m-1>b-1", up: false);
        var cut = await system.RoundWhereAsync(round => Math.Abs(round.RateMbps("a>b/background") - (250.0 * 512 / 171)) < 1);

        Assert.Contains(cut.Plan.Links, link => link.Name == "m>m-1");
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("m-1>b-2") is > (250.0 * 170 / 171) - 0.01 and < 250.01);
        system.AssertSafe();
    }

    [Fact]
    public async Task An_unreachable_pair_gets_nothing_and_a_reason()
    {
        await using var system = await LiveSystem.StartAsync(
            "sites: [{name: a}, {name: b}, {name: island}]\nlinks: [{from: a, to: b, capacity: 100}]",
            "source,destination,rate\na,island,5\na,b,5");

        var round = await system.AfterRoundsAsync(1);

        Assert.Equal((0, 5), (round.RateMbps("a>island/background"), Math.Round(round.RateMbps("a>b/background"), 6)));
        Assert.NotNull(round.Plan.Flows.Single(planned => planned.Flow.Name == "a>island/background").Reason);
        system.AssertSafe();
    }
}
