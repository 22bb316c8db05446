using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Verification;

/// <summary>Flow A is on the upper path and B on the lower, at 60 Mbps each. The direct tunnel is not installed.</summary>
public sealed class OperationGuardTests
{
    private const string Upper = "a p b";
    private const string Lower = "a q b";

    private static readonly Plan InForce = new(Links(100, Upper, Lower, "a b"), [Elastic("A", (Upper, 60)), Elastic("B", (Lower, 60))]);
    private static readonly Flow A = InForce.Flows[0].Flow;
    private static readonly Flow B = InForce.Flows[1].Flow;

    [Fact]
    public void Room_is_free_only_once_the_move_that_leaves_it_is_confirmed()
    {
        var guard = Guard();
        var first = guard.SetSplit(A, Tunnels((Upper, 1), (Lower, 1)));

        Assert.Equal(
            "Flow B may not take its new split: at worst, interactive and elastic traffic on link a>p comes to 120 Mbps, "
                + "above its limit of 100 Mbps.",
            guard.SetSplit(B, Tunnels((Upper, 1))).Refusal);
        first.Confirm();
        Assert.Null(guard.SetSplit(B, Tunnels((Upper, 1))).Refusal);
    }

    [Fact]
    public void A_rate_and_a_split_in_doubt_count_as_their_worst_product()
    {
        var guard = Guard();
        var lowering = guard.SetRate(A, 40);

        Assert.Contains("120 Mbps", guard.SetSplit(A, Tunnels((Lower, 1))).Refusal);
        lowering.Confirm();
        Assert.Null(guard.SetSplit(A, Tunnels((Lower, 1))).Refusal);
        Assert.Contains("101 Mbps", guard.SetRate(A, 41).Refusal);
    }

    [Fact]
    public void Two_changes_that_were_in_doubt_together_may_have_ended_in_either_order()
    {
        var guard = Guard();
        var (first, second) = (guard.SetRate(A, 50), guard.SetRate(A, 10));
        first.Confirm();
        second.Confirm();

        Assert.Contains("110 Mbps", guard.SetSplit(B, Tunnels((Upper, 1))).Refusal);
    }

    [Fact]
    public void A_tunnel_is_whole_before_it_gets_traffic_and_unused_before_it_goes()
    {
        var guard = Guard();
        var adding = guard.AddRule("b", Via("a b"));
        Assert.Contains("may have no rule at b", guard.SetSplit(A, Tunnels(("a b", 1))).Refusal);
        adding.Confirm();

        var moving = guard.SetSplit(A, Tunnels(("a b", 1)));
        Assert.Contains("may still carry traffic", guard.RemoveRule("p", Via(Upper)).Refusal);
        moving.Confirm();

        Assert.Null(guard.RemoveRule("p", Via(Upper)).Refusal);
        Assert.Contains("may have no rule at p", guard.SetSplit(A, Tunnels((Upper, 1))).Refusal);
    }

    [Fact]
    public void A_flow_without_a_tunnel_may_not_send()
    {
        var guard = Guard();

        Assert.Contains("may still be sending", guard.SetSplit(A, []).Refusal);
        Assert.Contains("may have no tunnel", guard.SetRate(A with { Name = "new" }, 1).Refusal);
    }

    [Fact]
    public void An_entry_is_free_only_once_its_removal_is_confirmed()
    {
        var guard = Guard(free: new() { ["b"] = 0 });
        guard.SetRate(A, 0).Confirm();
        guard.SetSplit(A, []).Confirm();
        var removing = guard.RemoveRule("b", Via(Upper));

        Assert.Contains("table of b could overflow", guard.AddRule("b", Via("a b")).Refusal);
        removing.Confirm();
        Assert.Null(guard.AddRule("b", Via("a b")).Refusal);
    }

    [Fact]
    public void New_tunnels_and_flows_need_room_where_they_start()
    {
        var guard = Guard(limits: new() { Costs = new() { PerFlow = _ => 2 } }, free: new() { ["a"] = 0 });

        Assert.Contains("table of a could overflow", guard.AddRule("b", Via("a b")).Refusal);
        Assert.Contains("table of a could overflow", guard.SetSplit(A with { Name = "new" }, Tunnels((Upper, 1))).Refusal);
        Assert.Null(guard.SetSplit(A, Tunnels((Upper, 1), (Lower, 1))).Refusal);
    }

    [Fact]
    public void An_overloaded_link_may_stay_so_but_not_get_worse()
    {
        var guard = Guard(InForce.WithCapacity("a>p", 30));

        Assert.Contains("already overloaded it", guard.SetRate(A, 61).Refusal);
        Assert.Null(guard.SetSplit(A, Tunnels((Upper, 1), (Lower, 1))).Refusal);
    }

    [Theory]
    [InlineData(TrafficClass.Background, null, 111, 112)]
    [InlineData(TrafficClass.Elastic, null, 100, 101)]
    [InlineData(TrafficClass.Elastic, 1.5, 150, 151)]
    public void Each_class_and_method_has_its_bound(TrafficClass trafficClass, double? maxLoad, double allowedMbps, double refusedMbps)
    {
        var plan = InForce.WithFlows(flow => flow with { Class = trafficClass });
        var guard = Guard(plan, new() { MaxLoad = maxLoad });

        Assert.NotNull(guard.SetRate(plan.Flows[0].Flow, refusedMbps).Refusal);
        Assert.Null(guard.SetRate(plan.Flows[0].Flow, allowedMbps).Refusal);
    }

    [Fact]
    public void Malformed_operations_are_refused_and_cannot_be_confirmed()
    {
        var guard = Guard();

        Assert.Contains("not finite", guard.SetSplit(A, Tunnels((Upper, double.NaN))).Refusal);
        Assert.Contains("ends at p", guard.SetSplit(A, Tunnels(("a p", 1))).Refusal);
        Assert.Contains("none of its later stops", guard.AddRule("q", Via(Upper)).Refusal);
        Assert.Throws<InvalidOperationException>(guard.SetRate(A, double.NaN).Confirm);
    }

    private static ImmutableArray<Tunnel> Tunnels(params (string Path, double Weight)[] tunnels) => Split("", tunnels).Tunnels;

    private static OperationGuard Guard(Plan? plan = null, SafetyLimits? limits = null, Dictionary<string, int>? free = null) =>
        new(plan ?? InForce, (plan ?? InForce).Links, limits ?? new(), free ?? []);
}
