using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Paths;

public sealed class PathRepairTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Repair_finds_what_a_fresh_search_finds(bool ties) => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        var whole = seed % 2 == 0 ? Wiring.Random(random) : Sparse(random);
        whole = new(whole.Sites, whole.Wires.Select(wire => wire with { LatencyMs = ties ? random.Next(3) : random.NextDouble() }));
        var (flows, count) = (Wiring.RandomFlows(whole, random), random.Next(1, 6));
        PathSet? repaired = null;
        for (var round = 0; round < 6; round++)
        {
            var view = SiteView.Of(Failures.Apply(whole, random.GetItems(whole.Wires.AsSpan(), random.Next(3)).Select(wire => wire.Name)));
            Flow[] wanted = [.. flows.Where(_ => round % 3 > 0 || random.Next(4) > 0)];

            repaired = Find(view, wanted, count, repaired);

            Assert.Equal(Describe(Find(view, wanted, count, null), ties), Describe(repaired, ties));
        }
    });

    [Fact]
    public void Paths_are_shared_with_the_round_before_when_only_capacities_and_demands_change()
    {
        var network = new Wiring().Cable("a", "b").Cable("b", "c").Cable("a", "c").Build();
        var first = Find(SiteView.Of(network), [Flow("a", "c", 1)], 2, null);

        var second = Find(SiteView.Of(network.WithCapacities(_ => 5)), [Flow("a", "c", 7)], 2, first);

        Assert.Same(first.Table, second.Table);
        Assert.Equal(1, Find(first.View, [.. first.Flows], 1, first).Count);
    }

    [Fact]
    public void A_failure_has_only_the_pairs_that_used_the_link_searched_again()
    {
        var network = new Wiring().Cable("a", "b").Cable("b", "c").Cable("a", "c").Build();
        var before = Find(SiteView.Of(network), [Flow("a", "b", 1), Flow("a", "c", 1)], 1, null);
        var graph = Find(SiteView.Of(Failures.Apply(network, ["a>c"])), [], 1, null).Graph;

        var repair = new PathRepair(graph, before);

        Assert.True(repair.TryKeep(graph.NodeOf("a"), graph.NodeOf("b"), null, new()));
        Assert.False(repair.TryKeep(graph.NodeOf("a"), graph.NodeOf("c"), null, new()));
    }

    private static Network Sparse(Random random)
    {
        var wiring = new Wiring();
        for (var link = 1; link < 16; link++)
        {
            var far = link < 10 ? link : random.Next(1, 10);
            wiring.Cable($"s{random.Next(far)}", $"s{far}");
        }

        return wiring.Build();
    }

    private static PathSet Find(SiteView view, Flow[] flows, int count, PathSet? previous) =>
        new Planner().FindPaths(view, flows, new() { Paths = count }, previous, TestContext.Current.CancellationToken);

    // Among paths of equal length either may be chosen, so with ties a path counts by its length, and must be whole.
    private static IEnumerable<string> Describe(PathSet paths, bool ties) =>
        from flow in Enumerable.Range(0, paths.Flows.Length)
        from part in Enumerable.Range(0, paths.PartsOf(flow))
        let run = paths.PathsOf(flow, part)
        let ends = paths.EndsOf(flow, part)
        from path in Enumerable.Range(run.First, run.End - run.First)
        let route = paths.RouteOf(path, paths.Graph.NameOf(ends.Source))
        let links = paths.Graph.Trace(route.Links.AsSpan(), ends.Source, ends.Destination)
            ?? throw new InvalidOperationException($"{route}")
        select $"{flow}.{part}: {paths.Graph.CostOf(links)} {(ties ? null : route)}";
}
