using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Tests.Sites;

public sealed class SiteViewTests
{
    private static readonly string[] A = Wiring.Switches("a", 2);
    private static readonly string[] B = Wiring.Switches("b", 2);
    private static readonly string[] C = Wiring.Switches("c", 3);
    private static readonly Network Chain = new Wiring().Mesh(A, B).Mesh(B, C).Build();

    [Fact]
    public void Between_sites_of_one_switch_the_links_are_the_wires_named_by_site()
    {
        var network = Failures.Apply(new Wiring().Cable("a-1", "b", 10, 2).Cable("a-1", "b", 20, 3).Build(), ["a>b"]);

        Assert.Equal<Link>(
            [new("a>b", "a", "b", 0, 2), new("b>a", "b", "a", 0, 2), new("a>b#2", "a", "b", 20, 3), new("b>a#2", "b", "a", 20, 3)],
            SiteView.Of(network).Links);
    }

    [Fact]
    public void Each_complete_mesh_is_one_link_with_the_largest_latency()
    {
        var network = new Wiring().Mesh(A, ["b-1"], 10, 1).Mesh(A, ["b-2"], 10, 4).Mesh(A, B, 5, 2).Cable("a-1", "a-2").Build();

        Assert.Equal(
            [new("a>b", "a", "b", 40, 4), new Link("a>b#2", "a", "b", 20, 2)],
            SiteView.Of(network).Links.Where(link => link.From == "a"));
    }

    [Fact]
    public void A_failed_switch_leaves_a_smaller_site()
    {
        var view = SiteView.Of(Failures.Apply(Chain, ["b-1"]));

        Assert.Equal(["b-2"], view.IngressSwitches("b"));
        Assert.Equal(
            [("a>b", 2000), ("b>a", 2000), ("b>c", 3000), ("c>b", 3000.0)], view.Links.Select(link => (link.Name, link.CapacityMbps)));
    }

    [Fact]
    public void A_failed_wire_expands_the_sites_at_its_ends_and_no_other()
    {
        var view = SiteView.Of(Failures.Apply(Chain, ["a-1>b-1"]));

        Assert.Equal([true, true, false], Chain.Sites.Select(site => view.IsExpanded(site.Name)));
        Assert.Contains(new("b-1>c", "b-1", "c", 3000, 1), view.Links);
        Assert.Contains(new("a-1>b-1", "a-1", "b-1", 0, 1), view.Links);
        Assert.Contains(view.Links, link => link is { Name: "a>a-1", LatencyMs: 0, CapacityMbps: >= 3000 });
        Assert.Contains(view.Links, link => link is { Name: "b-2>b", LatencyMs: 0, CapacityMbps: >= 5000 });
    }

    [Fact]
    public void A_switch_with_a_way_out_through_a_sibling_stays_in_service()
    {
        var network = new Wiring().Cable("a-1", "b").Cable("a-1", "a-2").Build();

        Assert.Equal(A, SiteView.Of(network).IngressSwitches("a"));
        Assert.Equal(["a-1"], SiteView.Of(Failures.Apply(network, ["a-1>a-2"])).IngressSwitches("a"));
    }

    [Fact]
    public void A_site_that_is_cut_off_keeps_its_switches_and_its_dead_links()
    {
        var view = SiteView.Of(Failures.Apply(Chain, ["a"]));

        Assert.Equal(A, view.IngressSwitches("a"));
        Assert.Contains(new("a>b", "a", "b", 0, 1), view.Links);
    }

    [Fact]
    public void A_route_spreads_over_every_wire_equally_and_each_part_lifts_back()
    {
        var view = SiteView.Of(Chain);

        var routes = view.Spread(Wiring.Route("a>b b>c"));

        Assert.Equal(12, routes.Distinct().Count());
        var uses = routes.SelectMany(route => route.Links).CountBy(wire => wire);
        Assert.All(uses, use => Assert.Equal(use.Key.StartsWith('a') ? 3 : 2, use.Value));
        Assert.All(routes, route => Assert.Equal(Wiring.Route("a>b b>c"), view.Lift(route)));
    }

    [Theory]
    [InlineData("a-1>x")]
    [InlineData("a-1>b-1 b-2>c-1")]
    [InlineData("a-1>b-1 b-1>a-2")]
    [InlineData("a-1>b-1 b-1>c-1 c-1>b-2")]
    public void A_broken_or_looping_wire_route_lifts_to_nothing(string wires) => Assert.Null(SiteView.Of(Chain).Lift(Wiring.Route(wires)));
}
