using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Tests.Allocation;
using SwanOrleans.Planning.Tests.Rules;
using SwanOrleans.Planning.Tests.Sites;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Model.TrafficClass;

namespace SwanOrleans.Planning.Tests.Bursts;

public sealed class BurstRoutingTests
{
    private static readonly Network Triangle = new Wiring().Cable("a", "b").Cable("a", "c").Cable("c", "b").Build();
    private static readonly PlanningOptions One = new() { Bursts = 1 };

    // With this penalty, normal traffic that is light may keep to the direct link.
    private static readonly PlanningOptions Lenient = One with { BurstPenalty = 2 };

    [Fact]
    public void Elastic_traffic_keeps_off_the_headroom_and_background_uses_it()
    {
        Flow[] flows = [Bursty(100, 400), Planned.Flow("a", "b", 5000, Elastic), Planned.Flow("a", "b", 5000)];

        var plan = Plan(new Wiring().Cable("a", "b").Build(), flows);

        Assert.Equal([100, 500, 400], plan.Rates());
        Assert.Equal(new BurstLoads(1, 0.1, 0.4), plan.Bursts);
        Assert.Equal([1, 0, 0], plan.Flows.Select(planned => planned.Tunnels.Single().BurstShare));
    }

    [Fact]
    public void Bursts_of_a_lower_class_avoid_those_of_a_higher()
    {
        var plan = Plan(Triangle, [Bursty(0, 600) with { Splittable = false }, Bursty(0, 800, Background)], One with { Bursts = 2 });

        Assert.Equal(0.7, plan.Bursts!.BurstPeakLoad, 1e-6);
    }

    [Fact]
    public void Demand_that_does_not_fit_counts_as_part_of_the_burst()
    {
        var plan = Plan(Triangle, [Bursty(2000, 3000)]);

        Assert.Equal([1800], plan.Rates());
        Assert.Equal(1.5, plan.Bursts!.BurstPeakLoad, 1e-6);
    }

    [Fact]
    public void Without_peaks_the_plan_is_the_usual_one()
    {
        Flow[] flows = [Planned.Flow("a", "b", 300, Interactive), Planned.Flow("a", "b", 400)];

        var plan = Plan(Triangle, flows);

        Assert.Equal(Planned.For(Triangle, flows).Flows.Select(Planned.Split), plan.Flows.Select(Planned.Split));
        Assert.Equal(new BurstLoads(1, 0.7, 0.7), plan.Bursts);
    }

    [Fact]
    public void Unsplittable_flows_take_different_paths_and_burst_on_them()
    {
        var network = new Wiring().Cable("x", "a", 9000).Cable("a", "b").Cable("a", "c").Cable("c", "b").Build();
        Flow[] flows = [Bursty(100, 500) with { Splittable = false }, Bursty(100, 500, source: "x") with { Splittable = false }];

        var plan = Plan(network, flows, One with { Bursts = 2 });

        Assert.All(plan.Flows, planned => Assert.Equal(1, planned.Tunnels.Single().BurstShare));
        Assert.Equal(0.5, plan.Bursts!.BurstPeakLoad, 1e-6);
    }

    [Fact]
    public void A_small_flow_keeps_its_shortest_path_and_a_link_below_the_peak_is_relieved()
    {
        var network = new Wiring().Cable("a", "b").Cable("a", "c").Cable("c", "b").Cable("x", "a").Build();

        var plan = Plan(network, [Bursty(500, 900, source: "x", destination: "a"), Bursty(100, 850), Bursty(1, 2, source: "c")]);

        Assert.Equal(0.9, plan.Bursts!.BurstPeakLoad, 1e-6);
        Assert.InRange(PeakLoads.ByLink(plan, 1).Single(link => link.Link == "a>b").Burst, 0.5, 0.6);
        Assert.Equal([("a>b", 100), ("a>c c>b", 0)], plan.Flows[1].Split());
        Assert.Equal([("c>b", 1)], plan.Flows[2].Split());
    }

    [Fact]
    public void Bursts_take_no_route_that_is_forbidden_or_that_the_tables_cannot_hold()
    {
        Flow[] flows = [Bursty(100, 900)];
        var directOnly = new AllocationRequest { IsForbidden = route => route.Links.Length > 1 };

        Assert.Equal(0.45, Plan(Triangle, flows).Bursts!.BurstPeakLoad, 1e-6);
        Assert.Equal(0.9, Plan(Triangle, flows, request: directOnly).Bursts!.BurstPeakLoad, 1e-6);
        Assert.Equal(0.9, Plan(Triangle, flows, Lenient with { Rules = 2 }).Bursts!.BurstPeakLoad, 1e-6);
    }

    [Fact]
    public void A_hurried_plan_bursts_on_its_normal_routes_and_the_next_improves_on_it()
    {
        var hurried = Plan(Triangle, [Bursty(100, 900)], request: new() { Hurry = new(canceled: true) });
        var next = Plan(Triangle, [Bursty(100, 900)], request: new() { Previous = hurried });

        Assert.Equal(0.9, hurried.Bursts!.BurstPeakLoad, 1e-6);
        Assert.Equal(0.45, next.Bursts!.BurstPeakLoad, 1e-6);
    }

    [Fact]
    public void Routes_stay_under_noise_and_move_for_a_real_change()
    {
        var random = new Random(1);
        var network = RandomCase.Of(3).Network.WithCapacities(_ => 1000);
        Flow[] flows = [.. from near in network.Sites
                           from far in network.Sites
                           where near != far
                           let mbps = 1 + (50 * random.NextDouble())
                           select Bursty(mbps, mbps * random.Next(2, 6), Interactive, near.Name, far.Name)];
        var options = One with { Bursts = 2 };
        var first = Plan(network, flows, options);
        Flow[] drifted = [.. flows.Select(flow => Scaled(flow, 0.99 + (0.02 * random.NextDouble())))];
        Flow[] changed = [Scaled(flows[0], 20), .. flows[1..]];

        var noisy = Plan(network, drifted, options, new() { Previous = first });
        var moved = Plan(network, changed, options, new() { Previous = first });

        Assert.Contains(first.Flows, planned => planned.Tunnels.Length > 1);
        Assert.Equal(Shares(first), Shares(noisy));
        Assert.NotEqual(Shares(first), Shares(moved));
        Assert.InRange(moved.Bursts!.BurstPeakLoad / Plan(network, changed, options).Bursts!.BurstPeakLoad, 0.999999, 1.02);

        static Flow Scaled(Flow flow, double by) => flow with { DemandMbps = flow.DemandMbps * by, PeakMbps = flow.PeakMbps * by };

        static (Route, double, double)[] Shares(Plan plan) => [.. plan.Flows.SelectMany(planned => planned.Tunnels, (planned, tunnel) =>
            (tunnel.Route, Math.Round(tunnel.RateMbps / planned.RateMbps, 7), Math.Round(tunnel.BurstShare, 7)))];
    }

    [Fact]
    public void A_small_flow_leaves_its_detour_when_the_link_is_back()
    {
        var network = new Wiring().Cable("a", "b").Cable("a", "c").Cable("c", "b").Cable("x", "a").Build();
        Flow[] flows = [Bursty(1, 2), Bursty(500, 900, source: "x", destination: "a")];
        var detoured = Plan(Failures.Apply(network, ["a>b"]), flows);

        Assert.Equal([("a>c c>b", 1)], detoured.Flows[0].Split());
        Assert.Equal([("a>b", 1)], Plan(network, flows, request: new() { Previous = detoured }).Flows[0].Split());
    }

    [Fact]
    public void A_plan_stands_only_for_the_same_peaks_margins_and_options()
    {
        var flow = Bursty(100, 900);
        var request = new AllocationRequest { Previous = Plan(Triangle, [flow]) };
        Plan[] others =
        [
            Plan(Triangle, [flow with { PeakMbps = 901 }], One, request),
            Plan(Triangle, [flow with { MarginMbps = 1 }], One, request),
            Plan(Triangle, [flow], One with { Bursts = 0.5 }, request),
            Plan(Triangle, [flow], Lenient, request),
        ];

        Assert.Equal(request.Previous.Flows, Plan(Triangle, [flow], One, request).Flows);
        Assert.All(others, other => Assert.NotEqual(request.Previous.Fingerprint, other.Fingerprint));
    }

    [Fact]
    public void Between_switches_each_part_has_a_whole_burst_route_which_rounding_keeps()
    {
        var a = Wiring.Switches("a", 2);
        var network = new Wiring().Mesh(a, ["b"], 500).Mesh(a, ["c"], 500).Cable("c", "b").Build();

        var wires = new PlanRounding().Round(SiteView.Of(network).Spread(Plan(network, [Bursty(0.5, 900)], Lenient)));

        Assert.All(wires.Flows, part => Assert.Equal(1, part.Tunnels.Sum(tunnel => tunnel.BurstShare), 1e-9));
        Assert.Equal(450, BurstHeadroom.Of(wires, 2)["c>b"], 0.5);
        Assert.Equal(225, BurstHeadroom.Of(wires, 1)["c>b"], 0.5);
    }

    [Theory]
    [InlineData(99, 0, "peak")]
    [InlineData(double.NaN, 0, "peak")]
    [InlineData(100, -1, "margin")]
    public void A_bad_peak_or_margin_is_refused(double peakMbps, double marginMbps, string word) => Assert.Contains(
        word, Assert.Throws<ArgumentException>(() => Plan(Triangle, [Bursty(100, peakMbps) with { MarginMbps = marginMbps }])).Message);

    private static Flow Bursty(
        double mbps, double peakMbps, TrafficClass trafficClass = Interactive, string source = "a", string destination = "b") =>
        Planned.Flow(source, destination, mbps, trafficClass) with { PeakMbps = peakMbps };

    private static Plan Plan(Network network, Flow[] flows, PlanningOptions? options = null, AllocationRequest? request = null)
    {
        var plan = Fitted.Fit(network, flows, options ?? One, request);
        Assert.Empty(PlanVerifier.Check(plan, new() { Rules = options?.Rules }).Faults);
        return plan;
    }
}
