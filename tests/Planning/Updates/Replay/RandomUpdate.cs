using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Tests.Updates.Replay;

/// <summary>A seeded update on a small mesh, whose links and tables are mostly just large enough for either plan alone.</summary>
internal static class RandomUpdate
{
    /// <param name="staged">Leaves what a staged update needs: scratch capacity, and room in the tables for both plans at once.</param>
    public static ScheduleRequest Of(Random random, bool staged)
    {
        string[] nodes = [.. Enumerable.Range(0, random.Next(4, 7)).Select(number => $"n{number}")];
        var (before, after) = Flows(random, nodes);
        var parts = random.Next(2) == 0 ? null : nodes.ToDictionary(node => node, _ => random.GetItems([4, 16, 256], 1)[0]);
        if (parts is not null)
        {
            (before, after) = (before.ConvertAll(Rounded), after.ConvertAll(Rounded));
        }

        var scratch = staged ? 0.25 : random.GetItems([0, 0.1, 0.25], 1)[0];
        var (oldLinks, newLinks) = Links(random, before, after, scratch, mayVanish: !staged);
        var costs = random.Next(2) == 0 ? new RuleCosts() : new RuleCosts { PerTunnelStart = 0, PerFlow = _ => 2 };
        var (taken, needed) = (Entries(before), Entries(staged ? [.. before, .. after] : after));
        var limited = random.Next(2) == 0 ? [] : nodes.Where(_ => random.Next(3) > 0);
        return new(new(oldLinks, [.. before]), new(newLinks, [.. after]))
        {
            Scratch = scratch,
            Costs = costs,
            WholeWeights = parts is not null,
            PartsOf = flow => parts![flow.Source],
            FreeEntries = limited.ToDictionary(
                node => node, node => Math.Max(0, needed.GetValueOrDefault(node) - taken.GetValueOrDefault(node)) + (random.Next(5) / 3)),
            HeldMbps = before.Join(after, old => old.Flow.Name, next => next.Flow.Name, (old, next) => (old, next))
                .Where(_ => random.Next(10) == 0)
                .ToDictionary(pair => pair.old.Flow.Name, pair => Math.Min(pair.old.RateMbps, pair.next.RateMbps) / 2),
        };

        PlannedFlow Rounded(PlannedFlow planned) =>
            planned with { Tunnels = SplitRounding.At(planned.Tunnels, planned.RateMbps, parts[planned.Flow.Source]) };

        Dictionary<string, int> Entries(List<PlannedFlow> flows) => SwitchModel.Entries(SwitchModel.RulesOf(flows), flows, costs);
    }

    private static (List<PlannedFlow> Before, List<PlannedFlow> After) Flows(Random random, string[] nodes)
    {
        var (before, after) = (new List<PlannedFlow>(), new List<PlannedFlow>());
        for (var (number, count) = (0, random.Next(2, 11)); number < count; number++)
        {
            // Flows often keep the ends of the last one, and then share its tunnels.
            random.Shuffle(nodes.AsSpan(random.Next(2) * 2));
            var (source, destination) = (nodes[0], nodes[1]);
            Route[] routes = [.. new[] { "", $"{nodes[2]} ", $"{nodes[3]} ", $"{nodes[2]} {nodes[3]} " }
                .Select(via => TestPlans.Via($"{source} {via}{destination}"))];
            var flow = new Flow($"f{number}", source, destination, TrafficClasses.ByPriority[random.Next(3)], 1000)
            {
                Splittable = random.Next(4) > 0,
            };
            var old = Spread(random, flow, routes, random.Next(15) == 0 ? 0 : random.Next(10, 100));
            var fate = random.Next(12);
            before.AddRange(fate == 0 ? [] : [old]);
            after.AddRange(fate switch
            {
                1 => [],
                2 => [old],
                3 => [old.RateMbps > 0 ? old.At(random.Next(1, 150)) : old],
                4 => [new PlannedFlow(flow, 0, [])],
                < 8 => [Spread(random, flow, routes, 150 * random.NextDouble())],
                _ => [Spread(random, flow, routes, old.RateMbps)],
            });
        }

        return (before, after);
    }

    /// <summary>Weights are small whole numbers. A tunnel after the first may be idle.</summary>
    private static PlannedFlow Spread(Random random, Flow flow, Route[] routes, double rateMbps)
    {
        random.Shuffle(routes);
        var count = flow.Splittable ? Math.Max(1, random.Next(4)) : 1;
        int[] weights = [.. Enumerable.Range(0, count).Select(index => random.Next(index == 0 ? 1 : 0, 5))];
        return new(flow, rateMbps, [.. weights.Select((weight, index) => new Tunnel(routes[index], rateMbps * weight / weights.Sum()))]);
    }

    private static (ImmutableArray<Link> Old, ImmutableArray<Link> New) Links(
        Random random, List<PlannedFlow> before, List<PlannedFlow> after, double scratch, bool mayVanish)
    {
        var (oldLinks, newLinks) = (new List<Link>(), new List<Link>());
        var hasFailure = random.Next(3) == 0;
        var tunnels = before.Concat(after).SelectMany(planned => planned.Tunnels);
        foreach (var name in tunnels.SelectMany(tunnel => tunnel.Route.Links).Distinct())
        {
            var (oldMbps, newMbps) = (Need(before, name), Need(after, name));
            var capacityMbps = Math.Max(5, Math.Max(oldMbps, newMbps)) * (random.Next(4) == 0 ? 1.5 : 1);
            var link = new Link(name, name.Split('>')[0], name.Split('>')[1], capacityMbps, 1);
            var isListed = after.SelectMany(planned => planned.Tunnels).Any(tunnel => tunnel.Route.Links.Contains(name));
            oldLinks.Add(link);
            newLinks.AddRange(
                !hasFailure || random.Next(3) > 0 ? [link]
                : isListed ? [link with { CapacityMbps = Math.Max(5, newMbps) }]
                : mayVanish && random.Next(2) == 0 ? []
                : [link with { CapacityMbps = 0 }]);
        }

        return ([.. oldLinks], [.. newLinks]);

        double Need(List<PlannedFlow> flows, string link) =>
            Math.Max(Load(flows, link), Load(flows.Where(planned => planned.Flow.Class != TrafficClass.Background), link) / (1 - scratch));

        static double Load(IEnumerable<PlannedFlow> flows, string link) =>
            flows.SelectMany(planned => planned.Tunnels).Where(tunnel => tunnel.Route.Links.Contains(link)).Sum(tunnel => tunnel.RateMbps);
    }
}
