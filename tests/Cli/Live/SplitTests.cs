using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class SplitTests
{
    [Theory]
    [InlineData(2, "dynamic")]
    [InlineData(3, "staged")]
    public async Task Splits_that_no_switch_can_hold_overload_no_wire_and_are_rounded_once(int switches, string method)
    {
        string[] sites = ["a", "up", "mid", "down", "b"];
        await using var system = await LiveSystem.StartAsync(
            $$"""
            sites: [{{string.Join(", ", sites.Select(site => $"{{name: {site}, switches: {switches}}}"))}}]
            links:
              - {from: a, to: up, capacity: 1000}
              - {from: a, to: mid, capacity: 730}
              - {from: a, to: down, capacity: 310}
              - {from: up, to: b, capacity: 1000}
              - {from: mid, to: b, capacity: 1000}
              - {from: down, to: b, capacity: 1000}
            """,
            "source,destination,rate\na,b,5000",
            policy: new() { Method = method });

        var first = await system.RoundWhereAsync(round => round.RateMbps("a>b/background") > 0);
        await system.AfterRoundsAsync(2);

        // Each switch divides its part among three paths, each of which starts on one wire to each switch of the next site.
        Assert.InRange(first.RateMbps("a>b/background"), 2040 * 256.0 / (255 + (3 * switches)), 2039.9);
        Assert.All(system.Rounds.Where(round => round.Number > first.Number), round =>
        {
            Assert.Equal(0, round.Operations);
            Assert.Equal(first.RateMbps("a>b/background"), round.RateMbps("a>b/background"), tolerance: 1e-3);
        });
        var peakLoad = 0.0;
        await Eventually.TrueAsync(() => (peakLoad = Math.Max(peakLoad, system.Network.Observer.TakePeakLoad())) > 0.999);
        Assert.Equal(1, peakLoad, tolerance: 1e-6);
        system.AssertSafe();
    }

    [Fact]
    public async Task More_tunnels_than_there_are_VLANs_cross_one_switch()
    {
        // Every pair of sites has a tunnel for its interactive traffic.
        const int Spokes = 65;
        var spokes = Enumerable.Range(1, Spokes).ToList();
        await using var system = await LiveSystem.StartAsync(
            $$"""
            sites: [{name: hub}, {{string.Join(", ", spokes.Select(spoke => $"{{name: s{spoke}}}"))}}]
            links: [{{string.Join(", ", spokes.Select(spoke => $"{{from: hub, to: s{spoke}, capacity: 100}}"))}}]
            """,
            $"source,destination,rate\ns{Spokes},s{Spokes - 1},70",
            adjust: control => control.Period = TimeSpan.FromHours(1));

        await system.CarriesAsync($"hub>s{Spokes - 1}", 70);

        await Eventually.TrueAsync(() =>
            system.Network.Switch("hub").Entries == TableLayout.FixedEntries + (2 * Spokes) + (Spokes * Spokes));
        system.AssertSafe();
    }
}
