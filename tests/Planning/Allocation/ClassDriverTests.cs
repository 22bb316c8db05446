using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Model.TrafficClass;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation;

public sealed class ClassDriverTests
{
    private static readonly Network OneLink = new Wiring().Cable("a", "b").Build();
    private static readonly Network TwoLinks = new Wiring().Cable("a", "b", 400, 1).Cable("a", "b", 1000, 5).Build();

    [Fact]
    public void Background_alone_may_use_the_scratch_capacity() =>
        Assert.Equal([100, 900], For(OneLink, [Flow("a", "b", 1020), Flow("a", "b", 2000, Elastic)]).Flows.Select(flow => flow.RateMbps));

    [Fact]
    public void Interactive_and_elastic_leave_the_scratch_capacity_between_them() =>
        Assert.Equal(
            [600, 150], For(OneLink, [Flow("a", "b", 600, Interactive), Flow("a", "b", 600, Elastic)], new() { Scratch = 0.25 }).Rates());

    [Fact]
    public void A_higher_class_gets_the_shorter_path()
    {
        var plan = For(TwoLinks, [Flow("a", "b", 100, Elastic), Flow("a", "b", 360, Interactive)]);

        Assert.Equal([("a>b#2", 100), ("a>b", 360)], plan.Flows.SelectMany(flow => flow.Split()));
    }

    [Fact]
    public void A_flow_at_rate_zero_keeps_its_shortest_tunnel_and_is_told_why_if_it_asked_for_more()
    {
        var plan = For(TwoLinks, [Flow("a", "b", 5000, Interactive), Flow("a", "b", 10, Elastic), Flow("a", "b", 0)]);

        Assert.All(plan.Flows[1..], flow => Assert.Equal([("a>b", 0)], flow.Split()));
        Assert.Equal([null, "No capacity is left for elastic traffic on its paths.", null], plan.Flows.Select(flow => flow.Reason));
    }

    [Fact]
    public void An_unreachable_pair_gets_no_tunnel_and_a_reason()
    {
        var flow = Assert.Single(For(Failures.Apply(OneLink, ["a>b"]), [Flow("a", "b", 10)]).Flows);

        Assert.Equal((0, 0, "There is no path from a to b."), (flow.RateMbps, flow.Tunnels.Length, flow.Reason));
    }

    [Fact]
    public void An_unsplittable_flow_keeps_its_heaviest_tunnel_and_leaves_the_other_to_lower_classes()
    {
        var plan = For(TwoLinks, [Flow("a", "b", 1200, Elastic) with { Splittable = false }, Flow("a", "b", 400)]);

        Assert.Equal([("a>b#2", 900), ("a>b", 400)], plan.Flows.SelectMany(flow => flow.Split()));
    }

    [Fact]
    public void A_forbidden_route_is_neither_used_nor_left_idle()
    {
        Flow[] flows = [Flow("a", "b", 10, Elastic), Flow("a", "b", 0), Flow("b", "a", 10)];

        var plan = For(TwoLinks, flows, isForbidden: route => route.Links[0] != "a>b#2");

        Assert.Equal([("a>b#2", 10), ("a>b#2", 0)], plan.Flows.SelectMany(flow => flow.Split()));
        Assert.Equal("Every path from b to a is forbidden.", plan.Flows[2].Reason);
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("swan")]
    public void A_flow_from_an_expanded_site_is_held_to_its_weakest_switch_and_others_get_what_it_frees(string allocator)
    {
        var network = new Wiring().Cable("a-1", "b", 100).Cable("a-2", "b", 1000).Cable("b", "c", 1000).Build();

        var plan = For(network, [Flow("a", "c", 5000), Flow("b", "c", 5000)], new() { Allocator = allocator, Alpha = 1.1 });

        Assert.Equal([("a>a-1 a-1>b b>c", 100), ("a>a-2 a-2>b b>c", 100)], plan.Flows[0].Split());
        Assert.Equal([200, 800], plan.Rates());
    }

    [Fact]
    public void A_flow_is_unserved_when_one_of_its_ingress_switches_has_no_path()
    {
        var flow = For(new Wiring().Cable("a-1", "b").Cable("a-2", "c").Build(), [Flow("a", "b", 10)]).Flows[0];

        Assert.Equal((0, "There is no path from a (switch a-2) to b."), (flow.RateMbps, flow.Reason));
    }
}
