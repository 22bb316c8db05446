using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Planning.Tests.Verification;

public sealed class BurstCheckTests
{
    private static readonly Flow Bursty = new("f", "a", "b", TrafficClass.Interactive, 20) { PeakMbps = 100 };
    private static readonly BurstLoads True = new(1.5, 0.3, 0.95);

    [Fact]
    public void True_loads_pass_whatever_a_lower_class_carries() => Assert.Empty(Faults(Bursty, 0.75, 0.25, True));

    [Theory]
    [InlineData(1.5, 0.2, 0.95, "normal peak load of 0.2, and reaches 0.3")]
    [InlineData(2, 0.3, 0.95, "burst peak load of 0.95, and reaches 1")]
    [InlineData(1.5, 0.3, double.NaN, "burst peak load of NaN")]
    [InlineData(-1, 0.3, 0.95, "for -1 bursts")]
    public void False_loads_are_faults(double together, double normal, double burst, string fault) =>
        Assert.Contains(fault, Assert.Single(Faults(Bursty, 0.75, 0.25, new(together, normal, burst))));

    [Theory]
    [InlineData(0.75, 0.2, "add up to 0.95")]
    [InlineData(0, 0, "add up to 0")]
    [InlineData(1.25, -0.25, "share of -0.25")]
    public void Shares_must_make_a_whole(double first, double second, string fault) =>
        Assert.Contains(fault, Faults(Bursty, first, second, True)[0]);

    [Fact]
    public void An_unsplittable_flow_bursts_on_its_one_tunnel() =>
        Assert.Contains("bursts on another tunnel", Assert.Single(Faults(Bursty with { Splittable = false }, 0, 1, null)));

    [Fact]
    public void A_peak_is_at_least_the_demand() =>
        Assert.Contains("peak of 19", Assert.Single(Faults(Bursty with { PeakMbps = 19 }, 0, 0, null)));

    private static ImmutableArray<string> Faults(Flow flow, double firstShare, double secondShare, BurstLoads? stated)
    {
        var (first, second) = (new Route(["a>b"]), new Route(["a>b#2"]));
        var plan = new Plan(
            [new("a>b", "a", "b", 100, 1), new("a>b#2", "a", "b", 100, 1)],
            [
                new(flow, 20, [new(first, 20) { BurstShare = firstShare }, new(second, 0) { BurstShare = secondShare }]),
                new(new("g", "a", "b", TrafficClass.Interactive, 10) { PeakMbps = 20 }, 10, [new(first, 10) { BurstShare = 1 }]),
                new(new("h", "a", "b", TrafficClass.Background, 70), 70, [new(first, 70)]),
            ]);
        return PlanVerifier.Check(plan with { Bursts = stated }, new()).Faults;
    }
}
