using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>Two parallel wires from a to b, in tables of 100 entries. Normal traffic takes the first, by label 16.</summary>
public sealed class ExcessBookTests
{
    private static readonly Network Network = NetworkFile.Parse(
        """
        sites: [{name: a, rules: 100}, {name: b, rules: 100}]
        links: [{from: a, to: b, capacity: 1}, {from: a, to: b, capacity: 1}]
        """,
        "network").Network;

    private static readonly IngressRule Plain = new("b", TrafficClass.Interactive, [new(16, 2, 1)]);
    private static readonly IngressRule Bursting = Plain with { Excess = new([new(500, [])], [new(17, 3, 1)]) };
    private static readonly WantedExcess Wanted = new(new("a", "b", Plain.Class), [new(500, [])], [new(new(["a>b#2"]), 1)]);

    [Fact]
    public void A_burst_tunnel_gets_a_label_of_its_own_and_keeps_it()
    {
        var change = Assert.Single(new ExcessBook(View(Plain, 86, 89), [Wanted]).Changes);

        Assert.Equal(Bursting, change.Rule);
        Assert.Equal(new LabelRule(17, null), Assert.Single(change.Labels).Rule);
        Assert.Empty(new ExcessBook(View(Bursting, 90, 90), [Wanted]).Changes);
    }

    [Theory]
    [InlineData(87, 10)]
    [InlineData(10, 90)]
    public void It_keeps_a_tenth_of_each_table_free_and_gives_way_to_a_plan_that_has_grown(int entriesAtA, int entriesAtB)
    {
        var book = new ExcessBook(View(Plain, entriesAtA, entriesAtB), [Wanted]);

        Assert.Empty(book.Changes);
        Assert.Equal([Wanted.Part], book.LeftOut);
        Assert.Equal(Plain, Assert.Single(new ExcessBook(View(Bursting, entriesAtA + 4, entriesAtB + 1), [Wanted]).Changes).Rule);
    }

    [Fact]
    public void A_round_leaves_a_burst_tunnel_alone_unless_it_is_broken()
    {
        var (whole, broken) = (new RuleBook(View(Bursting, 9, 9), new([], [])), new RuleBook(View(Bursting, 9, 9, down: 3), new([], [])));

        Assert.Empty(whole.Orphans.Concat(whole.Openings).Concat(broken.Orphans));
        Assert.Equal([Plain], broken.Openings["a"].Ingress);
    }

    [Fact]
    public void A_policed_flow_s_meters_make_room_for_its_rise_before_the_round()
    {
        var policed = Plain with { Class = TrafficClass.Elastic, Excess = new([new(500, [])], []) };

        var opened = ExcessOpening.Of(View(policed, 9, 9), new Dictionary<FlowKey, double> { [new("a", "b", policed.Class)] = 2 });

        Assert.Equal([new RateMeter(2500, [])], Assert.Single(opened.Values).Excess!.Meters);
    }

    [Fact]
    public void Elastic_traffic_keeps_off_a_burst_route_that_still_carries_part_of_the_new_estimate()
    {
        var parts = new Plan(
            [new("a>b", "a", "b", 1, 1), new("a>b#2", "a", "b", 1, 1)],
            [
                new(new(Wanted.Part, 0.8), 0.8, [new(new(["a>b"]), 0.8)]),
                new(new(new("a", "b", TrafficClass.Elastic), 1), 0.9, [new(new(["a>b#2"]), 0.9)]),
            ]);

        var limited = LingeringBursts.Limit(parts, View(Bursting, 9, 9), new([]), 0.1);

        Assert.Equal([0.8, 0.6], limited.Flows.Select(part => Math.Round(part.RateMbps, 9)));
    }

    private static NetworkView View(IngressRule rule, int entriesAtA, int entriesAtB, uint down = 0) => new(
        Network,
        [
            new("a", true, new([], [rule], entriesAtA), [], [down], []),
            new("b", true, new(rule.Excess is null ? [new(16, null)] : [new(16, null), new(17, null)], [], entriesAtB), [], [], []),
        ]);
}
