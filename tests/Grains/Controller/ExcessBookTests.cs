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

        Assert.Empty(whole.Orphans.Concat(whole.Withdrawals).Concat(broken.Orphans));
        Assert.Equal([Plain], broken.Withdrawals["a"].Ingress);
    }

    private static NetworkView View(IngressRule rule, int entriesAtA, int entriesAtB, uint down = 0) => new(
        Network,
        [
            new("a", true, new([], [rule], entriesAtA), [], [down], []),
            new("b", true, new(rule.Excess is null ? [new(16, null)] : [new(16, null), new(17, null)], [], entriesAtB), [], [], []),
        ]);
}
