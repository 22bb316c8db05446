using SwanOrleans.Model;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Model.TrafficClass;
using static SwanOrleans.Planning.Tests.Allocation.Planned;
using static SwanOrleans.Planning.Tests.Analysis.Asked;

namespace SwanOrleans.Planning.Tests.Analysis;

public sealed class ExplainerTests
{
    private static readonly Network Narrowing =
        new Wiring().Cable("a", "up").Cable("up", "b", 800).Cable("a", "down", 500, 2).Cable("down", "b", 600, 2).Build();

    [Fact]
    public void A_flow_is_held_by_the_narrowest_link_of_each_tunnel()
    {
        var shortfall = Assert.Single(Baseline(Narrowing, [Flow("a", "b", 2000), Flow("b", "a", 100)]).Explain().Shortfalls);

        Assert.Equal((ShortfallCause.FullLinks, "up>b a>down"), (shortfall.Cause, shortfall.LinkNames()));
        Assert.Equal(700, shortfall.ShortMbps, tolerance: 0.5);
    }

    [Fact]
    public void A_full_link_is_no_cause_while_another_flow_has_more_of_it()
    {
        var line = new Wiring().Cable("a", "b", 100).Cable("b", "c").Build();

        var shortfalls = Baseline(line, [Flow("a", "c", 500), Flow("b", "c", 5000)]).Explain().Shortfalls;

        Assert.Equal(["b>c", "a>b"], shortfalls.Select(shortfall => shortfall.LinkNames()));
    }

    [Fact]
    public void Elastic_traffic_is_held_by_scratch_and_headroom_and_never_by_background()
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c", 5000).Build();
        Flow[] flows = [Flow("a", "b", 200, Interactive) with { MarginMbps = 50 }, Flow("a", "c", 2000, Elastic), Flow("b", "c", 9000)];

        var full = Assert.Single(Baseline(line, flows).Explain().Shortfalls.Single(one => one.Planned.Flow.Class == Elastic).Links);

        Assert.Equal("a>b", full.Link.Name);
        Assert.Equal((650, 200, 100, 50), (Math.Round(full.ClassMbps), full.HigherClassesMbps, full.ScratchMbps, full.HeadroomMbps));
    }

    [Fact]
    public void A_flow_that_gets_nothing_names_the_link_that_higher_classes_fill()
    {
        var line = new Wiring().Cable("a", "b").Cable("b", "c").Build();

        var shortfall = Assert.Single(Baseline(line, [Flow("b", "c", 900, Interactive), Flow("a", "c", 10, Elastic)]).Explain().Shortfalls);

        Assert.Equal(("b>c", 0), (shortfall.LinkNames(), shortfall.Links[0].ClassMbps));
    }

    [Theory]
    [InlineData(1, true, ShortfallCause.PathLimit)]
    [InlineData(2, false, ShortfallCause.Unsplittable)]
    public void A_way_with_room_that_the_flow_may_not_take_is_told(int paths, bool splittable, ShortfallCause cause)
    {
        var baseline = Baseline(Narrowing, [Flow("a", "b", 1000) with { Splittable = splittable }], new() { Paths = paths });

        var shortfall = Assert.Single(baseline.Explain().Shortfalls);

        Assert.Equal((cause, "up>b"), (shortfall.Cause, shortfall.LinkNames()));
    }

    [Theory]
    [InlineData("down", "up>b", 200)]
    [InlineData("b", "", 1000)]
    public void A_full_table_is_named_whether_it_denies_a_second_tunnel_or_the_first(string small, string links, double shortMbps)
    {
        var sites = Narrowing.Sites
            .Select(site => site.Name == small ? site with { Switches = [site.Switches[0] with { Rules = 1 }] } : site);

        var shortfall = Assert.Single(Baseline(new(sites, Narrowing.Wires), [Flow("a", "b", 1000)]).Explain().Shortfalls);

        Assert.Equal((ShortfallCause.RuleTables, links), (shortfall.Cause, shortfall.LinkNames()));
        Assert.Equal(shortMbps, shortfall.ShortMbps, tolerance: 0.5);
        Assert.Equal([small], shortfall.Tables);
    }

    [Fact]
    public void A_flow_with_no_path_names_no_link()
    {
        var apart = new Wiring().Cable("a", "b").Cable("c", "d").Build();

        Assert.True(Baseline(apart, [Flow("a", "d", 5)]).Explain().Shortfalls is [{ Cause: ShortfallCause.NoPath, Links: [] }]);
    }

    [Fact]
    public void An_upgrade_gains_only_as_far_as_the_next_bottleneck()
    {
        var advice = Baseline(Narrowing, [Flow("a", "b", 2000), Flow("b", "a", 1350)]).Explain(trials: 5).Upgrades;

        Assert.Equal((2, 2), (advice.Candidates, advice.Tried));
        Assert.Equal(
            [("up>b", 1600, 250), ("a>down", 1000, 150)],
            advice.Gainful.Select(upgrade => (upgrade.Link.Name, upgrade.UpgradedMbps, Math.Round(upgrade.GainMbps.Total))));
    }

    [Fact]
    public void Neither_of_two_equal_bottlenecks_in_a_row_is_worth_upgrading_alone()
    {
        var explanation = Baseline(new Wiring().Cable("a", "b").Cable("b", "c").Build(), [Flow("a", "c", 5000)]).Explain(trials: 5);

        Assert.Equal("a>b b>c", explanation.Shortfalls[0].LinkNames());
        Assert.True(explanation.Upgrades is { Tried: 2, Gainful: [] });
    }

    [Fact]
    public void What_is_named_is_on_a_tunnel_and_full_for_the_class() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var random = new Random(seed);
        var network = Wiring.Random(random);
        var baseline = Baseline(network, Wiring.RandomFlows(network, random), new() { Paths = 3 });
        var (flows, shortfalls) = (baseline.Plan.Flows, baseline.Explain().Shortfalls);
        var loads = TrafficClasses.ByPriority.ToDictionary(rank => rank, rank => Wiring.Loads(flows.Where(one => one.Flow.Class <= rank)));

        Assert.Equal(flows.Count(planned => planned.RateMbps < planned.Flow.DemandMbps * (1 - 1e-6)), shortfalls.Length);
        foreach (var (planned, link) in shortfalls.SelectMany(one => one.Links, (one, full) => (one.Planned, full.Link)))
        {
            var limitMbps = link.CapacityMbps * (planned.Flow.Class == Background ? 1 : 0.9);
            Assert.InRange(loads[planned.Flow.Class][link.Name] / limitMbps, 0.98, 1 + 1e-6);
            Assert.Contains(planned.Tunnels, tunnel => tunnel.Route.Links.Contains(link.Name));
        }

        // Only the levelling of an expanded site's switches leaves a flow short with nothing full.
        Assert.All(
            shortfalls.Where(one => one.Cause == ShortfallCause.Other),
            one => Assert.True(baseline.Paths.View.IsExpanded(one.Planned.Flow.Source)));
    });

    [Fact]
    public void Upgrading_the_links_that_are_named_raises_the_flow() => Assert.All(Enumerable.Range(0, 15), seed =>
    {
        var (network, all) = Allocation.RandomCase.Of(seed);
        var (flows, options) = (Array.FindAll(all, flow => flow.Class == Background), new PlanningOptions { Paths = 1 });
        foreach (var shortfall in Baseline(network, flows, options).Explain().Shortfalls.Where(one => !one.Links.IsEmpty).Take(3))
        {
            var named = shortfall.Links.Select(full => full.Link.Name).ToHashSet();
            var upgraded = For(network.WithCapacities(wire => wire.CapacityMbps * (named.Contains(wire.Name) ? 1.01 : 1)), flows, options);
            Assert.True(upgraded.Flows.Single(planned => planned.Flow == shortfall.Planned.Flow).RateMbps > shortfall.Planned.RateMbps);
        }
    });
}
