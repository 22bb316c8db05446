using SwanOrleans.Model;
using SwanOrleans.Planning.Tests.Updates;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Verification;

public sealed class PlanVerifierTests
{
    private static readonly PlannedFlow Flow = Elastic("f", ("a b", 90), ("a c b", 10));
    private static readonly Plan Valid = new(Links(100, "a b", "a c b", "c a"), [Flow]);

    private static readonly Dictionary<string, Plan> Faulty = new()
    {
        ["Flow f is listed twice"] = With(Elastic("f", ("a b", 1)), Elastic("f", ("a b", 1))),
        ["Link a>b is listed twice"] = Valid with { Links = Valid.Links.Add(Valid.Links[0]) },
        ["Link c>a has NaN Mbps"] = Valid.WithCapacity("c>a", double.NaN),
        ["unknown link a>d"] = With(Elastic("f", ("a d b", 0))),
        ["loops back to a"] = With(Elastic("f", ("a c a b", 1))),
        ["does not start at a"] = With(Elastic("f", ("a b", 1), ("c b", 1))),
        ["ends at c, not at b"] = With(Elastic("f", ("a b", 1), ("a c", 1))),
        ["gap before a>b"] = With(Flow with { RateMbps = 1, Tunnels = [new(new(["a>c", "a>b"]), 1)] }),
        ["has -1 Mbps on tunnel"] = With(Elastic("f", ("a b", 2), ("a c b", -1))),
        ["has NaN Mbps on tunnel"] = With(Flow with { Tunnels = [new(Via("a b"), double.NaN)] }),
        ["has NaN Mbps; a rate"] = With(Flow with { RateMbps = double.NaN }),
        ["asks for NaN"] = Valid.WithFlows(flow => flow with { DemandMbps = double.NaN }),
        ["add up to 100 Mbps, not to 99"] = With(Flow with { RateMbps = 99 }),
        ["more than its demand"] = Valid.WithFlows(flow => flow with { DemandMbps = 99 }),
        ["unsplittable"] = Valid.WithFlows(flow => flow with { Splittable = false }),
        ["interactive and elastic traffic on link a>b"] = Valid.WithCapacity("a>b", 99.99),
        ["all traffic on link a>b"] = Valid.WithFlows(flow => flow with { Class = TrafficClass.Background }).WithCapacity("a>b", 89.99),
        ["limit of 0 Mbps"] = Valid.WithFlows(flow => flow with { Class = TrafficClass.Background }).WithCapacity("a>b", 0),
    };

    public static TheoryData<string> Faults => [.. Faulty.Keys];

    [Fact]
    public void Background_traffic_may_fill_the_scratch_capacity()
    {
        var filler = Elastic("g", ("a b", 10));
        var verdict = PlanVerifier.Check(With(Flow, filler with { Flow = filler.Flow with { Class = TrafficClass.Background } }), new());

        Assert.True(verdict.IsSafe);
        Assert.Equal((1, 0.9), (verdict.PeakLoad, verdict.ProtectedPeakLoad));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_kind_of_fault_is_named(string fault) =>
        Assert.Contains(fault, Assert.Single(PlanVerifier.Check(Faulty[fault], new()).Faults));

    [Fact]
    public void Flows_share_a_tunnel_and_an_idle_one_still_costs_its_rules()
    {
        var plan = With(Elastic("f", ("a b", 1), ("a c b", 0)), Elastic("g", ("a b", 1)));

        Assert.True(PlanVerifier.Check(plan, new() { Rules = 3 }).IsSafe);
        Assert.Equal(2, PlanVerifier.Check(plan, new() { Rules = 2 }).Faults.Count(fault => fault.Contains("holds 2 tunnels")));
    }

    [Fact]
    public void A_tunnel_between_switches_must_end_in_the_destination_site()
    {
        var plan = Valid.WithFlows(flow => flow with { Destination = "east" });

        Assert.True(PlanVerifier.Check(plan, new() { SiteOf = node => node == "b" ? "east" : "west" }).IsSafe);
        Assert.False(PlanVerifier.Check(plan, new() { SiteOf = node => node == "c" ? "east" : "west" }).IsSafe);
    }

    [Fact]
    public void Limits_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentException>(() => PlanVerifier.Check(Valid, new() { Scratch = double.NaN }));
        Assert.Throws<ArgumentException>(() => PlanVerifier.Check(Valid, new() { MaxLoad = double.NaN }));
        Assert.Throws<ArgumentException>(() => PlanVerifier.Check(Valid, new() { Rules = 0 }));
    }

    private static Plan With(params ImmutableArray<PlannedFlow> flows) => Valid with { Flows = flows };
}
