using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Tests.Paths;

public sealed class ShortestPathsTests
{
    [Fact]
    public void The_paths_are_the_shortest_that_brute_force_finds()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            string[] nodes = [.. Enumerable.Range(0, random.Next(2, 10)).Select(node => $"n{node}")];
            var links = RandomLinks(nodes, random);
            var count = random.Next(1, 25);
            var pairs = AllPairs(nodes.Length);

            var table = Find(new(links, nodes, []), pairs, count);

            foreach (var (pair, (source, destination)) in pairs.Index())
            {
                var all = EveryPath(links, [nodes[source]], nodes[destination]).ToArray();
                var found = PathsOf(table, pair);
                Assert.Equal(all.Select(Length).Order().Take(count), found.Select(Length));
                Assert.Equal(found.Length, found.Select(Text).Intersect(all.Select(Text)).Count());
            }

            (double LatencyMs, int Hops) Length(int[] path) => (path.Sum(link => links[link].LatencyMs), path.Length);
        }
    }

    [Fact]
    public void A_path_does_not_cross_a_non_transit_node_or_wander_among_its_gateways()
    {
        ImmutableArray<Link> links =
            [Link("a", "x1"), Link("x1", "x"), Link("x", "x2"), Link("x2", "x"), Link("x1", "x2", 50), Link("x2", "b")];
        var graph = new PathGraph(links, ["a", "b", "x"], ["x"]);

        var table = Find(graph, [(0, 1), (0, 2), (2, 1)], 5);

        Assert.Equal(["0 4 5"], PathsOf(table, 0).Select(Text));
        Assert.Equal(["0 1"], PathsOf(table, 1).Select(Text));
        Assert.Equal(["2 5"], PathsOf(table, 2).Select(Text));
    }

    [Fact]
    public void Ties_fall_the_same_way_on_any_number_of_threads()
    {
        string[] nodes = [.. Enumerable.Range(0, 30).Select(node => $"n{node}")];
        var graph = new PathGraph(RandomLinks(nodes, new(1)), nodes, []);
        var pairs = AllPairs(nodes.Length);

        var (alone, together) = (Find(graph, pairs, 8, threads: 1), Find(graph, pairs, 8, threads: 4));

        Assert.All(Enumerable.Range(0, pairs.Length), pair => Assert.Equal(PathsOf(alone, pair), PathsOf(together, pair)));
    }

    private static PathTable Find(PathGraph graph, (int, int)[] pairs, int count, int threads = 1) => ShortestPaths.Find(
        graph, pairs, count, new() { MaxDegreeOfParallelism = threads, CancellationToken = TestContext.Current.CancellationToken });

    private static Link Link(string from, string to, double latencyMs = 1) => new($"{from}>{to}", from, to, 1, latencyMs);

    // Few latencies, zero among them, so that ties abound. Some links are parallel, one-way, dead or loops.
    private static ImmutableArray<Link> RandomLinks(string[] nodes, Random random) =>
    [
        .. Enumerable.Range(0, random.Next(nodes.Length, 2 * nodes.Length))
            .Select(_ => Link(nodes[random.Next(nodes.Length)], nodes[random.Next(nodes.Length)], random.Next(4)))
            .SelectMany(link => new[] { link, Link(link.To, link.From, link.LatencyMs) with { CapacityMbps = random.Next(5) } }),
    ];

    private static (int Source, int Destination)[] AllPairs(int nodes) =>
        [.. from to in Enumerable.Range(0, nodes) from start in Enumerable.Range(0, nodes) where start != to select (start, to)];

    private static int[][] PathsOf(PathTable table, int pair)
    {
        var (first, end) = table.PathsOf(pair);
        return [.. Enumerable.Range(first, end - first).Select(path => table.LinksOf(path).ToArray())];
    }

    private static string Text(int[] path) => string.Join(' ', path);

    private static IEnumerable<int[]> EveryPath(ImmutableArray<Link> links, string[] visited, string destination) =>
        visited[^1] == destination
            ? [[]]
            : from next in links.Index()
              where next.Item.From == visited[^1] && next.Item.CapacityMbps > 0 && !visited.Contains(next.Item.To)
              from rest in EveryPath(links, [.. visited, next.Item.To], destination)
              select (int[])[next.Index, .. rest];
}
