using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed class UpdatePlannerTests
{
    private static readonly Plan Valid = new(Links(100, "a b"), [Elastic("f", ("a b", 10))]);

    private static readonly Dictionary<string, Plan> Malformed = new()
    {
        ["same ends and class"] = Valid.WithFlows(flow => flow with { Class = TrafficClass.Background }),
        ["c>b/elastic in the new plan"] = Valid.WithFlows(flow => flow with { Source = "c" }),
        ["Flow f is listed twice"] = Valid with { Flows = [.. Valid.Flows, .. Valid.Flows] },
        ["Link a>b is listed twice"] = Valid with { Links = [.. Valid.Links, .. Valid.Links] },
        ["different nodes"] = Valid with { Links = [Valid.Links[0] with { To = "c" }] },
        ["a capacity must be finite"] = Valid.WithCapacity("a>b", double.NaN),
        ["negative or not finite"] = Valid with { Flows = [Elastic("f", ("a b", double.NaN))] },
        ["add up to 10 Mbps"] = Valid with { Flows = [Valid.Flows[0] with { RateMbps = 11 }] },
        ["link a>c, which neither plan lists"] = Valid with { Flows = [Elastic("f", ("a c b", 10))] },
    };

    public static TheoryData<string> Causes => [.. Malformed.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_malformed_plan_is_refused_with_its_cause(string cause)
    {
        var error = Assert.Throws<ArgumentException>(
            () => UpdatePlanner.Plan(Valid, Malformed[cause], new(), TestContext.Current.CancellationToken));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Every_fault_in_the_options_is_listed()
    {
        var options = new UpdateOptions { Method = "hasty", Scratch = double.NaN, Steps = 0 };

        Assert.Equal(3, options.Validate().Length);
        Assert.Throws<ArgumentException>(() => UpdatePlanner.Plan(Valid, Valid, options, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Planning_stops_when_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => UpdatePlanner.Plan(Valid, Valid, new(), new CancellationToken(canceled: true)));
}
