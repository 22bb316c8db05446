using SwanOrleans.Model;
using SwanOrleans.Planning.Tests.Updates;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Verification;

public sealed class UpdateVerifierTests
{
    private static readonly PlanChange Swap =
        Moving(Links(90, "a p b", "a q b", "a b"), ("A", 60, "a p b", "a q b"), ("B", 60, "a q b", "a p b"));

    private static readonly StagedUpdate Valid = Through(1, Moved(0), Moved(30), Moved(60));
    private static readonly StagedUpdate OneShot = Through(120.0 / 90, Moved(0), Moved(60));

    private static readonly Dictionary<string, StagedUpdate> Faulty = new()
    {
        ["no stages"] = Through(60.0 / 90),
        ["does not start as in the old plan"] = Through(1, Moved(30), Moved(60)),
        ["does not end as in the new plan"] = Through(1, Moved(0), Moved(30)),
        ["states a peak load of 0.99"] = Valid with { PeakLoad = 0.99 },
        ["states a peak load of NaN"] = Valid with { PeakLoad = double.NaN },
        ["In step 1, interactive and elastic traffic on link a>p"] = Through(91.0 / 90, Moved(0), Moved(31), Moved(60)),
        ["In step 1, all traffic on link a>p"] = OneShot,
        ["Flow B is missing in stage 1"] = Between(Moved(30).Flows[0]),
        ["Flow A is listed twice in stage 1"] = Between([.. Moved(30).Flows, Moved(30).Flows[0]]),
        ["Flow C in stage 1 is in neither plan"] = Between([.. Moved(30).Flows, Split("C", ("a b", 1))]),
        ["which neither plan lists for it"] = Between(Split("A", ("a b", 60)), Moved(30).Flows[1]),
        ["add up to 30 Mbps, not to 60"] = Between(Split("A", ("a p b", 30)), Moved(30).Flows[1]),
        ["has NaN Mbps on tunnel"] = Between(Split("A", ("a p b", double.NaN)), Moved(30).Flows[1]),
        ["has -1 Mbps on tunnel"] = Between([.. Moved(-1).Flows]),
    };

    public static TheoryData<string> Faults => [.. Faulty.Keys];

    [Fact]
    public void A_safe_update_is_accepted_with_its_peaks()
    {
        var verdict = UpdateVerifier.Check(Swap.From, Swap.To, Valid, new() { Scratch = 0 });

        Assert.True(verdict.IsSafe);
        Assert.Equal((1, 1), (verdict.PeakLoad, verdict.ProtectedPeakLoad));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_kind_of_fault_is_named(string fault) => AssertFault(fault, Swap, Faulty[fault], new());

    [Fact]
    public void Faults_in_the_plans_are_named()
    {
        AssertFault("in stage 1 is unsplittable", Swap.WithFlows(flow => flow with { Splittable = false }), Valid, new());
        AssertFault("ends at b, not at c", Swap.WithFlows(flow => flow with { Destination = "c" }), Valid, new());
        AssertFault("a>c/elastic in the new", Swap with { To = Swap.To.WithFlows(flow => flow with { Destination = "c" }) }, Valid, new());
        var doubled = Swap.To with { Flows = [.. Swap.To.Flows, .. Swap.To.Flows] };
        AssertFault("twice in the new plan", Swap with { To = doubled }, Valid, new());
    }

    [Fact]
    public void A_method_with_its_own_bound_is_held_to_that()
    {
        Assert.True(UpdateVerifier.Check(Swap.From, Swap.To, OneShot, new() { MaxLoad = 1.34 }).IsSafe);
        AssertFault("limit of 119.7 Mbps", Swap, OneShot, new() { MaxLoad = 1.33 });
    }

    [Fact]
    public void What_an_update_adds_must_fit_beside_what_is_installed()
    {
        var (from, to) = (Swap.From with { Flows = [Elastic("A", ("a p b", 60))] }, Swap.To with { Flows = [Elastic("A", ("a q b", 60))] });
        var update = Through(60.0 / 90, new Stage([Split("A", ("a p b", 60))]), new Stage([Split("A", ("a q b", 60))]));
        var limits = new SafetyLimits { Installed = new Dictionary<string, int> { ["p"] = 12, ["q"] = 9 } };

        Assert.Empty(UpdateVerifier.Check(from, to, update, limits with { Rules = 10 }).Faults);
        var fault = Assert.Single(UpdateVerifier.Check(from, to, update, limits with { Rules = 9 }).Faults);
        Assert.Contains("node q holds 10 entries of 9", fault);
    }

    [Fact]
    public void The_tunnels_of_a_step_must_fit_the_tables()
    {
        Assert.True(UpdateVerifier.Check(Swap.From, Swap.To, Valid, new() { Rules = 2 }).IsSafe);
        AssertFault("2 tunnels carry traffic at node a", Swap, Valid, new() { Rules = 1 });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_link_that_starts_overloaded_must_not_get_worse(double capacityMbps) =>
        AssertFault("above the 60 Mbps that already", Swap with { To = Swap.To.WithCapacity("a>p", capacityMbps) }, Valid, new());

    private static void AssertFault(string expected, PlanChange plans, Update update, SafetyLimits limits) =>
        Assert.Contains(UpdateVerifier.Check(plans.From, plans.To, update, limits).Faults, fault => fault.Contains(expected));

    private static Stage Moved(double mbps) =>
        new([Split("A", ("a p b", 60 - mbps), ("a q b", mbps)), Split("B", ("a q b", 60 - mbps), ("a p b", mbps))]);

    private static StagedUpdate Through(double peakLoad, params ImmutableArray<Stage> stages) => new("staged", peakLoad, stages);

    private static StagedUpdate Between(params ImmutableArray<FlowSplit> flows) => Through(1, Moved(0), new(flows), Moved(60));
}
