using SwanOrleans.Grains.Controller;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>An emulated switch logs a breach when it is sent an entry that its table has no room for.</summary>
[Collection(nameof(LiveSystem))]
public sealed class RuleLimitTests
{
    private const string Demands = "source,destination,rate\na,c,1500\nb,d,1500\nc,a,300\ne,b,700";

    [Fact]
    public async Task A_small_table_is_routed_round_and_the_same_demands_then_cause_no_operation()
    {
        // The hub needs 3 fixed entries, 10 for its own interactive flows and 5 for those that end at it. It may use 21.
        await using var system = await LiveSystem.StartAsync(Wheel(hubRules: 24, rimRules: 100), Demands);

        await system.RoundWhereAsync(ServesAll);
        await system.AfterRoundsAsync(2);
        var round = await system.AfterRoundsAsync(1);

        Assert.True(ServesAll(round));
        Assert.InRange(round.Plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route).Distinct()
            .Count(route => route.Links.Any(link => link.EndsWith(">hub", StringComparison.Ordinal))), 5, 8);
        Assert.Equal(0, round.Operations);
        system.AssertSafe();
    }

    [Fact]
    public async Task No_table_overflows_when_new_tunnels_do_not_fit_beside_the_old()
    {
        await using var system = await LiveSystem.StartAsync(Wheel(hubRules: 24, rimRules: 33), Demands);
        await system.RoundWhereAsync(ServesAll);

        foreach (var (link, up) in new[] { ("a>b", false), ("a>b", true), ("c>d", false), ("c>d", true) })
        {
            var changed = system.RoundWhereAsync(round => round.Plan.Links.Single(wire => wire.Name == link).CapacityMbps > 0 == up);
            system.Network.SetLinkUp(link, up);
            await changed;
            await system.RoundWhereAsync(round => round.Operations == 0);
        }

        Assert.True(ServesAll(system.Rounds.Last()));
        system.AssertSafe();
    }

    [Fact]
    public async Task A_flow_whose_rules_do_not_fit_gets_no_grant_and_a_reason()
    {
        // Of its 7 usable entries, a takes 3 fixed ones, 2 for its interactive flow and 1 for that of b.
        await using var system = await LiveSystem.StartAsync(
            "sites: [{name: a, rules: 8}, {name: b}]\nlinks: [{from: a, to: b, capacity: 100}]", "source,destination,rate\na,b,5\nb,a,5");

        var round = await system.RoundWhereAsync(round => round.Plan.Flows.Length == 4);

        Assert.Equal((0, 5), (round.RateMbps("a>b/background"), Math.Round(round.RateMbps("b>a/background"), 6)));
        Assert.Contains("table of a (size 8)", round.Plan.Flows.Single(planned => planned.Flow.Name == "a>b/background").Reason);
        system.AssertSafe();
    }

    private static bool ServesAll(RoundSummary round) =>
        round.Plan.Flows.Count(planned => planned.RateMbps > 0) == 4 && round.Plan.Flows.All(planned => !planned.Tunnels.IsEmpty);

    /// <summary>Five sites in a ring, whose shortest paths all cross a hub.</summary>
    private static string Wheel(int hubRules, int rimRules)
    {
        const string Rim = "abcde";
        var sites = Rim.Select(site => $"{{name: {site}, rules: {rimRules}}}").Append($"{{name: hub, rules: {hubRules}}}");
        var links = Rim.SelectMany((site, at) => new[]
        {
            $"{{from: {site}, to: hub, capacity: 1000, latency: 1}}",
            $"{{from: {site}, to: {Rim[(at + 1) % Rim.Length]}, capacity: 1000, latency: {3 + at}}}",
        });
        return $"sites: [{string.Join(", ", sites)}]\nlinks: [{string.Join(", ", links)}]";
    }
}
