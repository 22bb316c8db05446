using SwanOrleans.Model;
using SwanOrleans.Planning.Tests.Updates;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Verification;

/// <summary>Two flows trade places on full links, which takes a limit on one of them.</summary>
public sealed class MoveVerifierTests
{
    private static readonly PlanChange Swap =
        Moving(Links(60, "a p b", "a q b", "a b"), ("A", 60, "a p b", "a q b"), ("B", 60, "a q b", "a p b"));

    private static readonly Move Limit = Move("A", 0, 100, "a p b", 0);
    private static readonly Move Cross = Move("B", 100, 200, "a p b", 60);
    private static readonly Move Restore = Move("A", 200, 300, "a q b", 60);

    private static readonly Dictionary<string, ImmutableArray<Move>> Faulty = new()
    {
        ["Flow A does not end as in the new plan"] = [Limit, Cross, Move("A", 200, 300, "a q b", 59)],
        ["When flow B moves at 99 ms, interactive and elastic traffic on link a>p"] = [Limit, Cross with { StartMs = 99 }, Restore],
        ["before its last has ended"] = [Limit, Limit with { StartMs = 50 }, Cross, Restore],
        ["moves from 100 to 100 ms"] = [Limit, Cross with { EndMs = 100 }, Restore],
        ["moves from NaN to 200 ms"] = [Limit, Cross with { StartMs = double.NaN }, Restore],
        ["Flow C moves at 0 ms, but is in neither plan"] = [Limit with { Flow = "C" }],
        ["which neither plan lists for it"] = [Move("A", 0, 100, "a b", 60), Cross, Restore],
        ["add up to 61 Mbps, not to 60"] = [Limit, Cross, Move("A", 200, 300, "a q b", 61)],
        ["has -1 Mbps on tunnel"] = [Move("A", 0, 100, "a p b", -1), Cross, Restore],
    };

    public static TheoryData<string> Faults => [.. Faulty.Keys];

    [Fact]
    public void Moves_may_limit_a_flow_and_be_listed_in_any_order() => Assert.Empty(Check([Restore, Cross, Limit], new()));

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_kind_of_fault_is_named(string fault) => Assert.Contains(fault, string.Join('\n', Check(Faulty[fault], new())));

    [Fact]
    public void Tunnels_that_carry_traffic_at_one_moment_must_fit_the_tables()
    {
        Assert.Empty(Check([Limit, Cross, Restore], new() { Rules = 2 }));
        Assert.Contains("2 tunnels carry traffic at node a", Check([Limit, Cross, Restore], new() { Rules = 1 })[0]);
    }

    [Theory]
    [InlineData("dynamic", null, false)]
    [InlineData("min-congestion", null, true)]
    [InlineData("bounded", null, true)]
    [InlineData("bounded", 1.9, false)]
    public void A_method_is_held_to_its_own_bound(string method, double? maxLoad, bool isSafe)
    {
        var oneShot = new DynamicUpdate(method, 2, [Cross, Restore with { StartMs = 100 }]);

        Assert.Equal(isSafe, UpdateVerifier.Check(Swap.From, Swap.To, oneShot, new() { MaxLoad = maxLoad }).IsSafe);
    }

    private static Move Move(string flow, double startMs, double endMs, string path, double rateMbps) =>
        new(flow, startMs, endMs, [new Tunnel(Via(path), rateMbps)]);

    private static ImmutableArray<string> Check(ImmutableArray<Move> moves, SafetyLimits limits) =>
        UpdateVerifier.Check(Swap.From, Swap.To, new DynamicUpdate("dynamic", 1, moves), limits).Faults;
}
