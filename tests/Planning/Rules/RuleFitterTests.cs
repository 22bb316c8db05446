using SwanOrleans.Model;
using SwanOrleans.Planning.Rules;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Allocation;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;
using static SwanOrleans.Planning.Tests.Rules.Fitted;

namespace SwanOrleans.Planning.Tests.Rules;

public sealed class RuleFitterTests
{
    private static readonly PlanningOptions OnePath = new() { Paths = 1 };

    /// <summary>Both a and b reach z through the hub. Only a has another way, which is long.</summary>
    private static Wiring Hub => new Wiring().Mesh(["hub"], ["a", "b", "z"]).Cable("a", "far", 1000, 50).Cable("far", "z", 1000, 50);

    [Fact]
    public void The_tunnels_that_carry_most_stay()
    {
        var network = new Wiring().Cable("a", "z", 10).Mesh(["wide"], ["a", "z"], 500).Mesh(["mid"], ["a", "z"], 200).Build();

        var plan = Fit(network.WithRules(("a", 3)), [Flow("a", "z", 5000)]);

        Assert.Equal([200, 500], plan.Flows[0].Split().Select(tunnel => Math.Round(tunnel.RateMbps)).Order());
    }

    [Fact]
    public void A_pair_goes_round_a_full_switch_by_a_path_that_was_not_on_offer()
    {
        var plan = Fit(Hub.Build().WithRules(("hub", 1)), [Flow("a", "z", 100)], OnePath);

        Assert.Equal([("a>far far>z", 100)], plan.Flows[0].Split());
    }

    [Fact]
    public void A_higher_class_makes_way_for_a_pair_that_has_no_other()
    {
        Flow[] flows = [Flow("a", "z", 100, TrafficClass.Interactive), Flow("b", "hub", 1)];

        var plan = Fit(Hub.Build().WithRules(("hub", 2)), flows, OnePath);

        Assert.Equal([100, 1], plan.Rates());
    }

    [Fact]
    public void With_no_way_round_the_lowest_class_is_unserved_and_told_why()
    {
        Flow[] flows = [Flow("b", "z", 900), Flow("b", "a", 1, TrafficClass.Elastic)];

        var plan = Fit(Hub.Build().WithRules(("hub", 2)), flows);

        Assert.Equal([0, 1], plan.Rates());
        Assert.Empty(plan.Flows[0].Tunnels);
        Assert.StartsWith("The rule table of hub (size 2) is full", plan.Flows[0].Reason);
    }

    [Fact]
    public void A_forbidden_route_is_no_way_round()
    {
        var request = new AllocationRequest { IsForbidden = route => route.Links.Contains("a>far") };

        var plan = Fit(Hub.Build().WithRules(("hub", 1)), [Flow("a", "z", 100)], OnePath, request);

        Assert.Empty(plan.Flows[0].Tunnels);
    }

    [Fact]
    public void A_plan_that_fits_is_allocated_once()
    {
        var (network, flows) = (Hub.Build(), new[] { Flow("a", "z", 5000) });
        var calls = 0;
        var paths = new Planner().FindPaths(SiteView.Of(network), flows, new(), TestContext.Current.CancellationToken);
        var unlimited = Fit(network, flows);

        var plan = new RuleFitter(paths, new() { Rules = 3 }, new(), (_, _) => { calls++; return unlimited; }, default).Allocate();

        Assert.Equal((1, unlimited), (calls, plan));
    }

    [Fact]
    public void A_new_tunnel_waits_when_it_does_not_fit_beside_the_old()
    {
        var installed = new InstalledRules(
            new Dictionary<string, int> { ["a"] = 10 }, new HashSet<Route> { Wiring.Route("a>far far>z") }, new HashSet<FlowKey>());
        Flow[] flows = [Flow("a", "z", 100), Flow("a", "b", 1)];

        var plan = Fit(Hub.Build().WithRules(("a", 10)), flows, OnePath, new() { Installed = installed });

        Assert.Equal([("a>far far>z", 100)], plan.Flows[0].Split());
        Assert.Contains("until old tunnels are removed", plan.Flows[1].Reason);
    }
}
