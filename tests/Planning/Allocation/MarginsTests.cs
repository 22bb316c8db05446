using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Tests.Sites;

namespace SwanOrleans.Planning.Tests.Allocation;

public sealed class MarginsTests
{
    private static readonly Network Line = new Wiring().Cable("x", "a", 9000).Cable("a", "b").Build();

    [Theory]
    [InlineData(null, 600)]
    [InlineData(0.5, 600)]
    [InlineData(1.0, 500)]
    public void Elastic_traffic_sees_the_larger_of_margin_and_burst_and_background_neither(double? bursts, double elasticMbps)
    {
        var elastic = Planned.Flow("a", "b", 5000, TrafficClass.Elastic);
        Flow[] flows = [Interactive("a", 100, 200) with { PeakMbps = 400 }, elastic, Planned.Flow("a", "b", 5000)];

        var plan = Planned.For(Line, flows, new() { Bursts = bursts });

        Assert.Equal([100, elasticMbps, 900 - elasticMbps], plan.Rates());
        Assert.Equal(flows[0], plan.Flows[0].Flow);
        Assert.Equal([new("a>b", 800 - elasticMbps)], BurstHeadroom.Of(plan, bursts));
    }

    [Fact]
    public void A_route_has_room_for_the_margin()
    {
        var network = new Wiring().Cable("a", "b").Cable("a", "c").Cable("c", "b").Build();

        var plan = Planned.For(network, [Interactive("a", 600, 600)], new() { Allocator = "exact" });

        Assert.Equal([("a>b", 450), ("a>c c>b", 150)], plan.Flows[0].Split());
    }

    [Fact]
    public void A_flow_that_asks_for_nothing_waits_where_its_margin_has_room()
    {
        var network = new Wiring().Cable("a", "b", 10).Cable("a", "c").Cable("c", "b").Build();

        Assert.Equal([("a>c c>b", 0)], Planned.For(network, [Interactive("a", 0, 500)]).Flows[0].Split());
    }

    [Fact]
    public void A_margin_costs_no_other_flow_its_demand() =>
        Assert.Equal([100, 750], Planned.For(Line, [Interactive("a", 100, 2000), Interactive("x", 750, 0)]).Rates());

    private static Flow Interactive(string source, double mbps, double marginMbps) =>
        Planned.Flow(source, "b", mbps, TrafficClass.Interactive) with { MarginMbps = marginMbps };
}
