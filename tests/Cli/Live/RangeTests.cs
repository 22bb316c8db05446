using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>Site a splits by 16 address ranges, so 1,000 and 500 Mbps become 11 and 5 of them.</summary>
public sealed class RangeTests
{
    private const double NarrowMbps = 1000.0 * 5 / 11;

    [Theory]
    [InlineData("dynamic", "10.9.0.0/16")]
    [InlineData("dynamic", "10.9.0.0/16, 192.0.2.0/24")]
    [InlineData("staged", "10.9.0.0/16, 192.0.2.0/24")]
    public async Task Traffic_moves_between_full_links_in_a_full_table_although_changes_are_reordered_and_cut_short(
        string method, string prefixes)
    {
        // Interactive traffic to three sites, background traffic to b, and the ends of three tunnels.
        var entries = TableLayout.FixedEntries + (16 * (2 + (2 * prefixes.Split(',').Length))) + 3;
        string Network(int upMbps, int downMbps) => $$"""
            sites:
              - {name: a, split: ranges, rules: {{(entries * 10 / 9) + 1}}}
              - {name: up}
              - {name: down}
              - {name: b, prefixes: [{{prefixes}}]}
            links:
              - {from: a, to: up, capacity: {{upMbps}}, latency: 1}
              - {from: up, to: b, capacity: {{upMbps}}, latency: 1}
              - {from: a, to: down, capacity: {{downMbps}}, latency: 2}
              - {from: down, to: b, capacity: {{downMbps}}, latency: 2}
            """;
        await using var system = await LiveSystem.StartAsync(
            Network(1000, 500), "source,destination,rate\na,b,5000", policy: new() { Method = method },
            adjust: control => control.Probation = TimeSpan.FromMilliseconds(300));
        await system.CarriesAsync("up>b", 1000);
        await system.CarriesAsync("down>b", NarrowMbps);
        var device = system.Network.Switch("a");

        device.Faults.Reorder(seed: 1);
        device.Faults.DropConnectionAfter(3);
        await system.PutAsync("network", Network(500, 1000));
        await system.CarriesAsync("down>b", 1000);

        // Six ranges of each prefix move, and a round tries four times. So the next round finds one of them moved.
        device.Faults.RefuseNext((6 * prefixes.Split(',').Length * 4) - 1);
        await system.PutAsync("network", Network(1000, 500));
        await system.CarriesAsync("up>b", 1000);

        await system.CarriesAsync("down>b", NarrowMbps);
        Assert.Equal(0, (await system.AfterRoundsAsync(1)).Operations);
        Assert.Equal(entries, device.Entries);
        Assert.Contains("The round stopped in a safe state", system.Log, StringComparison.Ordinal);
        system.AssertSafe();
    }

    [Fact]
    public async Task Interactive_traffic_is_counted_over_the_ranges_and_a_round_moves_them_off_a_dead_port()
    {
        await using var system = await LiveSystem.StartAsync(
            RoundTests.Diamond.Replace("name: a", "name: a, split: ranges", StringComparison.Ordinal),
            "source,destination,class,rate\na,b,interactive,300\na,b,background,5000");
        await system.RoundWhereAsync(round => Math.Abs(round.RateMbps("a>b/interactive") - 300) < 1);

        system.Network.SetLinkUp("a>up", up: false);

        await system.RoundWhereAsync(round => Math.Abs(round.RateMbps("a>b/background") - 200) < 1);
        await system.CarriesAsync("down>b", 500);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_flow_whose_ranges_do_not_fit_gets_no_grant_and_a_reason()
    {
        await using var system = await LiveSystem.StartAsync(
            "sites: [{name: a, split: ranges, rules: 40}, {name: b, rules: 40}]\nlinks: [{from: a, to: b, capacity: 100}]",
            "source,destination,rate\na,b,5\nb,a,5");

        var round = await system.RoundWhereAsync(round => round.Plan.Flows.Length == 4);

        // Of its 36 usable entries, a takes 5 fixed ones, 16 for its interactive flow and 1 for that of b.
        Assert.Equal((0, 5), (round.RateMbps("a>b/background"), Math.Round(round.RateMbps("b>a/background"), 6)));
        Assert.Contains("table of a (size 40)", round.Plan.Flows.Single(planned => planned.Flow.Name == "a>b/background").Reason);
        system.AssertSafe();
    }
}
