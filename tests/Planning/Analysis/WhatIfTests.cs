using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Model.TrafficClass;
using static SwanOrleans.Planning.Tests.Allocation.Planned;
using static SwanOrleans.Planning.Tests.Analysis.Asked;

namespace SwanOrleans.Planning.Tests.Analysis;

public sealed class WhatIfTests
{
    [Theory]
    [InlineData("a>up", 700)]
    [InlineData("up>b", 1000)]
    public void A_group_skips_a_dead_first_hop_and_traffic_further_along_is_lost(string link, double atOnceMbps)
    {
        var outcome = Baseline(Diamond().Build(), [Flow("a", "b", 1200)]).Fail(link).Failures[0];

        Assert.Equal(atOnceMbps, outcome.LostAtOnceMbps.Background, tolerance: 5);
        Assert.Equal((0, 0, 700), outcome.LostAfterMbps.Whole());
        Assert.Empty(outcome.CutOff);
    }

    [Fact]
    public void An_address_range_stays_with_its_dead_tunnel()
    {
        var network = Diamond().Build();
        var sites = network.Sites.Select(site => site with { Switches = [site.Switches[0] with { Ranges = 16 }] });

        var outcome = Baseline(new(sites, network.Wires), [Flow("a", "b", 1200)]).Fail("a>up").Failures[0];

        Assert.Equal(1000, outcome.LostAtOnceMbps.Total, tolerance: 5);
    }

    [Fact]
    public void An_overloaded_link_drops_the_lowest_class_first_and_spares_the_links_after_it()
    {
        // Elastic traffic has 900 by way of up and 100 by way of down. All of it then meets 500 on a>down, and 500 on down>b.
        Flow[] flows = [Flow("a", "b", 1000, Elastic), Flow("a", "down", 300), Flow("down", "b", 50, Interactive)];

        var outcome = Baseline(Diamond().Build(), flows).Fail("a>up").Failures[0];

        Assert.Equal((0, 550, 300), outcome.LostAtOnceMbps.Whole());
        Assert.Equal((0, 600, 200), outcome.LostAfterMbps.Whole());
    }

    [Fact]
    public void A_failed_sites_own_traffic_is_kept_apart_and_a_gain_hides_no_stranded_flow()
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Cable("c", "d").Cable("d", "e").Build();
        var baseline = Baseline(line, [Flow("a", "d", 100), Flow("b", "d", 30), Flow("c", "d", 5000)]);

        var outcome = baseline.Fail("b").Failures[0];

        Assert.Equal((0, 0, 30), outcome.OwnMbps.Whole());
        Assert.Equal(((0, 0, 100), (0, 0, 100)), (outcome.LostAtOnceMbps.Whole(), outcome.LostAfterMbps.Whole()));
        Assert.Equal((0, 0, 1000), outcome.CarriedAfterMbps.Whole());
        Assert.Equal(["a"], outcome.CutOff);
    }

    [Fact]
    public void Routers_hand_a_dead_switchs_traffic_to_its_sibling()
    {
        var network = new Wiring().Mesh(Wiring.Switches("a", 2), ["b"], 500).Build();

        var outcome = Baseline(network, [Flow("a", "b", 600)]).Fail("a-1").Failures[0];

        Assert.Equal((ElementKind.Switch, 0), (outcome.Kind, outcome.OwnMbps.Total));
        Assert.Equal(((0, 0, 100), (0, 0, 100)), (outcome.LostAtOnceMbps.Whole(), outcome.LostAfterMbps.Whole()));
    }

    [Fact]
    public void Each_cable_site_and_group_fails_once_and_the_worst_comes_first()
    {
        var wired = new Wiring().Cable("a", "b", 1000, 1).Cable("a", "b", 300, 2).Build();
        var network = new Network(wired.Sites, wired.Wires) { RiskGroups = [new("duct", ["a>b", "b>a#2"])] };

        var failures = Baseline(network, [Flow("b", "a", 800)]).Fail().Failures;

        Assert.Equal(
            [("duct", 800), ("a>b", 500), ("a", 0), ("b", 0), ("a>b#2", 0)],
            failures.Select(outcome => (outcome.Name, Math.Round(outcome.LostAfterMbps.Total))));
        Assert.Equal(["b"], failures[0].CutOff);
    }

    [Fact]
    public void Cancelling_stops_it_before_the_next_failure()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Canceller(stop);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            new WhatIf { Threads = 1, Progress = progress }.Run(Baseline(Diamond().Build(), [Flow("a", "b", 1200)]), [], stop.Token));
        Assert.Equal(1, progress.Reports);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing_and_no_loss_exceeds_what_was_carried() => Assert.All(Enumerable.Range(0, 2), seed =>
    {
        var random = new Random(seed);
        var network = Wiring.Random(random);
        var baseline = Baseline(network, Wiring.RandomFlows(network, random), new() { Paths = 2 }) with { IsInForce = seed % 2 == 0 };
        string[] names = ["s0", "s1", .. network.Wires.Take(6).Select(wire => wire.Name)];

        var (one, many) = (Run(1), Run(5));

        Assert.Equal(one.Failures.Select(Comparable), many.Failures.Select(Comparable));
        Assert.All(one.Failures, outcome => Assert.All(TrafficClasses.ByPriority, rank =>
            Assert.InRange(outcome.LostAtOnceMbps[rank] + outcome.OwnMbps[rank], 0, one.CarriedMbps[rank] * (1 + 1e-9))));

        WhatIfReport Run(int threads) => new WhatIf { Threads = threads }.Run(baseline, names, TestContext.Current.CancellationToken);

        static (FailureOutcome, string) Comparable(FailureOutcome outcome) =>
            (outcome with { CutOff = [] }, string.Join(' ', outcome.CutOff));
    });

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<double>
    {
        public int Reports { get; private set; }

        public void Report(double value)
        {
            Reports++;
            stop.Cancel();
        }
    }
}
