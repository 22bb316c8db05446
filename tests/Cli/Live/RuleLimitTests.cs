using SwanOrleans.Grains.Controller;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>An emulated switch logs a breach when it is sent an entry that its table has no room for.</summary>
public sealed class RuleLimitTests
{
    private const string Demands = "source,destination,rate\na,c,1500\nb,d,1500\nc,a,300\ne,b,700";

    [Fact]
    public async Task A_small_table_is_routed_round_and_the_same_demands_then_cause_no_operation()
    {
        // The hub needs 5 fixed entries, 10 for its own interactive flows and 5 for those that end at it. It may use 23.
        await using var system = await LiveSystem.StartAsync(Wheel(), Demands);

        await system.RoundWhereAsync(ServesAll);
        await system.AfterRoundsAsync(2);
        var round = await system.AfterRoundsAsync(1);

        Assert.True(ServesAll(round));
        Assert.InRange(round.Plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route).Distinct()
            .Count(route => route.Links.Any(link => link.EndsWith(">hub", StringComparison.Ordinal))), 5, 8);
        Assert.Equal(0, round.Operations);
        system.AssertSafe();
    }

    [Theory]
    [InlineData("staged", true)]
    [InlineData("dynamic", false)]
    public async Task Tunnels_that_do_not_fit_beside_the_old_go_in_as_room_is_freed(string method, bool takesSeveralRounds)
    {
        // Site b holds 23 entries of its 26, and five of its tunnels move with the link.
        await using var system = await LiveSystem.StartAsync(
            """
            sites: [{name: a}, {name: up}, {name: down}, {name: b, rules: 26}, {name: x}, {name: y}, {name: z}]
            links:
              - {from: a, to: up, capacity: 1000, latency: 1}
              - {from: up, to: b, capacity: 1000, latency: 1}
              - {from: a, to: down, capacity: 1000, latency: 5}
              - {from: down, to: b, capacity: 1000, latency: 5}
              - {from: x, to: a, capacity: 1000, latency: 1}
              - {from: y, to: a, capacity: 1000, latency: 1}
              - {from: z, to: a, capacity: 1000, latency: 1}
            """,
            "source,destination,rate\na,b,100\nx,b,100\ny,b,100\nz,b,100",
            adjust: control => control.Period = TimeSpan.FromHours(1),
            policy: new() { Method = method });
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("up>b") > 399);

        system.Network.SetLinkUp("up>b", up: false);
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("down>b") > 399);
        system.Network.SetLinkUp("up>b", up: true);
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("up>b") > 399);

        var reasons = system.Rounds.SelectMany(round => round.Plan.Flows, (_, planned) => planned.Reason ?? "");
        Assert.Equal(takesSeveralRounds, reasons.Any(text => text.Contains("until old tunnels are removed", StringComparison.Ordinal)));
        system.AssertSafe();
    }

    [Fact]
    public async Task A_flow_whose_rules_do_not_fit_gets_no_grant_and_a_reason()
    {
        // Of its 9 usable entries, a takes 5 fixed ones, 2 for its interactive flow and 1 for that of b.
        await using var system = await LiveSystem.StartAsync(
            "sites: [{name: a, rules: 10}, {name: b}]\nlinks: [{from: a, to: b, capacity: 100}]",
            "source,destination,rate\na,b,5\nb,a,5");

        var round = await system.RoundWhereAsync(round => round.Plan.Flows.Length == 4);

        Assert.Equal((0, 5), (round.RateMbps("a>b/background"), Math.Round(round.RateMbps("b>a/background"), 6)));
        Assert.Contains("table of a (size 10)", round.Plan.Flows.Single(planned => planned.Flow.Name == "a>b/background").Reason);
        system.AssertSafe();
    }

    private static bool ServesAll(RoundSummary round) =>
        round.Plan.Flows.Count(planned => planned.RateMbps > 0) == 4 && round.Plan.Flows.All(planned => !planned.Tunnels.IsEmpty);

    /// <summary>Five sites in a ring, whose shortest paths all cross a hub.</summary>
    private static string Wheel()
    {
        const string Rim = "abcde";
        var sites = Rim.Select(site => $"{{name: {site}}}").Append("{name: hub, rules: 26}");
        var links = Rim.SelectMany((site, at) => new[]
        {
            $"{{from: {site}, to: hub, capacity: 1000, latency: 1}}",
            $"{{from: {site}, to: {Rim[(at + 1) % Rim.Length]}, capacity: 1000, latency: {3 + at}}}",
        });
        return $"sites: [{string.Join(", ", sites)}]\nlinks: [{string.Join(", ", links)}]";
    }
}
