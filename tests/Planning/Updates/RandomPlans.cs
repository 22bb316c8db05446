using SwanOrleans.Model;

namespace SwanOrleans.Planning.Tests.Updates;

/// <summary>Seeded pairs of plans on a full mesh, each link just large enough for both plans and their 10% of scratch capacity.</summary>
public static class RandomPlans
{
    /// <param name="crowded">All flows are elastic and join the same two nodes, which makes for longer updates.</param>
    public static PlanChange Pair(int seed, int nodes, int flows, bool crowded = false)
    {
        var random = new Random(seed);
        var pairs = Enumerable.Range(0, flows).Select(i => FlowPair(random, $"f{i}", nodes, crowded)).ToList();
        var (before, after) = (pairs.ConvertAll(pair => pair.Before), pairs.ConvertAll(pair => pair.After));
        ImmutableArray<Link> links =
        [
            .. Needs(before).Concat(Needs(after)).GroupBy(need => need.Link, need => need.Mbps)
                .Select(link => new Link(link.Key, link.Key.Split('>')[0], link.Key.Split('>')[1], Math.Max(link.Max(), 20), 1)),
        ];
        return new(new(links, [.. before]), new(links, [.. after]));
    }

    private static (PlannedFlow Before, PlannedFlow After) FlowPair(Random random, string name, int nodes, bool crowded)
    {
        var order = Enumerable.Range(0, nodes).Select(i => $"n{i}").ToArray();
        random.Shuffle(order.AsSpan(crowded ? 2 : 0));
        string[] paths = [$"{order[0]} {order[1]}", .. order[2..4].Select(via => $"{order[0]} {via} {order[1]}")];
        var flow = new Flow(name, order[0], order[1], crowded ? TrafficClass.Elastic : TrafficClasses.ByPriority[random.Next(3)], 200);

        PlannedFlow Spread(double rateMbps)
        {
            var (first, second, share) = (random.Next(3), random.Next(3), random.Next(3) == 0 ? random.NextDouble() : 1);
            var tunnels = paths.Select((path, i) => (path, rateMbps * ((i == first ? share : 0) + (i == second ? 1 - share : 0))));
            return TestPlans.Elastic(name, [.. tunnels]) with { Flow = flow };
        }

        var before = Spread(10 + (90 * random.NextDouble()));
        return (before, random.Next(5) switch
        {
            0 => before,
            1 => Spread(before.RateMbps * (0.5 + random.NextDouble())),
            _ => Spread(before.RateMbps),
        });
    }

    private static IEnumerable<(string Link, double Mbps)> Needs(List<PlannedFlow> flows) =>
        from planned in flows
        from tunnel in planned.Tunnels
        from link in tunnel.Route.Links
        group (tunnel.RateMbps, planned.Flow.Class) by link into uses
        let protectedMbps = uses.Where(use => use.Class != TrafficClass.Background).Sum(use => use.RateMbps)
        select (uses.Key, Math.Max(uses.Sum(use => use.RateMbps), protectedMbps / 0.9));
}
