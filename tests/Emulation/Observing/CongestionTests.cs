using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Tests;

public sealed class CongestionTests
{
    /// <summary>SWAN Figure 4: two flows of 1,000 Mbps swap two links of 1,500.</summary>
    private const string Figure4 = "a-p:1e4 a-u:1e4 b-p:1e4 b-u:1e4 p-q:1500 u-v:1500 q-x:1e4 q-y:1e4 v-x:1e4 v-y:1e4";

    private static readonly FlowKey A = new("a", "x", TrafficClass.Elastic);
    private static readonly FlowKey B = new("b", "y", TrafficClass.Elastic);
    private static readonly FlowKey Interactive = new("a", "b", TrafficClass.Interactive);
    private static readonly FlowKey Elastic = new("a", "b", TrafficClass.Elastic);
    private static readonly FlowKey Background = new("a", "b", TrafficClass.Background);

    [Theory]
    [InlineData(false, "p>q")]
    [InlineData(true, "u>v")]
    public async Task The_swap_in_one_shot_congests_a_link_whichever_switch_is_first(bool reversed, string link)
    {
        await using var net = await StartSwapAsync();

        await StepAsync(net, 2, reversed);

        Assert.Equal(
            [new Breach(1, $"Link {link} carries 2000 Mbps of interactive and elastic traffic, where 1500 Mbps are allowed.")],
            net.Observer.Breaches);
        Assert.Equal(2000 / 1500.0, net.Observer.TakePeakLoad(), 1e-9);
        Assert.Equal(1000 / 1500.0, net.Observer.TakePeakLoad(), 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_swap_in_two_steps_is_safe_whichever_switch_is_first(bool reversed)
    {
        await using var net = await StartSwapAsync();

        await StepAsync(net, 1, reversed);
        await StepAsync(net, 2, reversed);

        Assert.Empty(net.Observer.Breaches);
        Assert.Equal(1, net.Observer.TakePeakLoad(), 1e-9);
        Assert.Equal((1000, 0), (net.Observer.LoadMbps("a>p"), net.Observer.LoadMbps("a>u")));
    }

    [Theory]
    [InlineData(1.34, 0)]
    [InlineData(1.33, 1)]
    public async Task An_operator_s_looser_bound_holds_in_place_of_the_rule(double maxLoad, int breaches)
    {
        await using var net = await StartSwapAsync();
        net.Observer.MaxLoad = maxLoad;

        await StepAsync(net, 2, reversed: false);

        Assert.Equal(breaches, net.Observer.BreachCount);
    }

    [Fact]
    public async Task Background_traffic_may_overfill_a_link_by_the_scratch_and_interactive_counts_at_its_estimate()
    {
        await using var net = new DrivenNetwork("a-b:900");
        await net.RouteAsync(Interactive, ("a b", 1));
        await net.RouteAsync(Background, ("a b", 1));
        net.Believe(Interactive, 100);
        net.Emulated.SetSending("host", Interactive, 5000, null);

        net.Send(Background, 900);
        Assert.Empty(net.Observer.Breaches);
        net.Believe(Interactive, 101);

        Assert.Equal([new Breach(1, "Link a>b carries 1001 Mbps of traffic, where 1000 Mbps are allowed.")], net.Observer.Breaches);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_link_that_a_failure_overloads_may_carry_what_was_granted_but_no_more(bool relievedFirst)
    {
        await using var net = new DrivenNetwork("a-b a-c c-b:1e4");
        await net.RouteAsync(Elastic, ("a b", 1), ("a c b", 1));
        net.Send(Elastic, 1600);
        net.Emulated.SetSending("host", Elastic, 200, null);

        net.Emulated.SetLinkUp("a>b", false);
        net.Emulated.SetSending("host", Elastic, 1600, null);
        Assert.Equal(1600, net.Observer.LoadMbps("a>c"));
        net.Send(Elastic, relievedFirst ? 1000 : 1500);
        Assert.Empty(net.Observer.Breaches);
        net.Send(Elastic, relievedFirst ? 1001 : 1601);

        Assert.Equal([1], net.BrokenRules);
    }

    [Fact]
    public async Task A_link_described_anew_as_thinner_is_excused_in_the_same_way()
    {
        await using var net = new DrivenNetwork("a-b");
        await net.RouteAsync(Elastic, ("a b", 1));
        net.Send(Elastic, 900);

        net.Rewire("a-b:500");
        Assert.Empty(net.Observer.Breaches);
        net.Send(Elastic, 901);

        Assert.Equal([1], net.BrokenRules);
    }

    private static async Task<DrivenNetwork> StartSwapAsync()
    {
        var net = new DrivenNetwork(Figure4);
        await StepAsync(net, 0, reversed: false);
        net.Send(A, 1000);
        net.Send(B, 1000);
        return net;
    }

    /// <summary>Puts so many halves of each flow on its new path, one switch after the other.</summary>
    private static async Task StepAsync(DrivenNetwork net, int halves, bool reversed)
    {
        (FlowKey Flow, string Old, string New)[] moves = [(A, "a u v x", "a p q x"), (B, "b p q y", "b u v y")];
        foreach (var (flow, old, next) in reversed ? Enumerable.Reverse(moves) : moves)
        {
            (string Path, ushort Weight)[] tunnels = [(old, (ushort)(2 - halves)), (next, (ushort)halves)];
            await net.RouteAsync(flow, [.. tunnels.Where(tunnel => tunnel.Weight > 0)]);
        }
    }
}
