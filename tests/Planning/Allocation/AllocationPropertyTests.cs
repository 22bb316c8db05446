using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation;

public sealed class AllocationPropertyTests
{
    private static readonly PlanningOptions Options = new() { Paths = 4, Scratch = 0.2 };

    [Fact]
    public void Every_plan_is_feasible() => ForRandomCases(60, (network, flows) => AssertFeasible(flows, For(network, flows, Options)));

    [Fact]
    public void A_plan_is_feasible_whatever_the_allocator_answers() => ForRandomCases(40, (network, flows) =>
        AssertFeasible(flows, For(network, flows, Options, planner: new() { CreateAllocator = _ => new Reckless(new(1)) })));

    [Fact]
    public void Lower_classes_change_nothing_for_higher_ones() => ForRandomCases(15, (network, flows) =>
    {
        var all = For(network, flows, Options);
        foreach (var lowest in new[] { TrafficClass.Interactive, TrafficClass.Elastic })
        {
            var higher = For(network, [.. flows.Where(flow => flow.Class <= lowest)], Options);
            Assert.Equal(higher.Flows.SelectMany(Tunnels), all.Flows.Where(planned => planned.Flow.Class <= lowest).SelectMany(Tunnels));
        }

        static IEnumerable<Tunnel> Tunnels(PlannedFlow planned) => planned.Tunnels;
    });

    [Fact]
    public void Flows_on_one_bottleneck_get_their_weighted_max_min_rates()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            string[] leaves = [.. Enumerable.Range(0, 8).Select(leaf => $"leaf{leaf}")];
            var star = new Wiring().Cable("a", "hub", 1000).Mesh(["hub"], leaves, 5000).Build();
            Flow[] flows =
                [Flow("a", "hub", 2000), .. leaves.Select(leaf => Flow("a", leaf, random.Next(400)) with { Weight = random.Next(1, 9) })];

            var rates = For(star, flows).Rates();

            Assert.Equal(1000, rates.Sum(), 1e-4);
            Assert.All(flows, (flow, index) => Assert.Equal(Math.Min(flow.DemandMbps, flow.Weight * rates[0]), rates[index], 1e-4));
        }
    }

    private static void ForRandomCases(int count, Action<Network, Flow[]> check) => Assert.All(Enumerable.Range(0, count), seed =>
    {
        var random = new Random(seed);
        var network = Wiring.Random(random);
        check(network, Wiring.RandomFlows(network, random));
    });

    private static void AssertFeasible(Flow[] flows, Plan plan)
    {
        Assert.Equal(flows.Select(flow => flow.Name), plan.Flows.Select(planned => planned.Flow.Name));
        var all = Wiring.Loads(plan.Flows);
        var protectedLoads = Wiring.Loads(plan.Flows.Where(planned => planned.Flow.Class != TrafficClass.Background));
        foreach (var link in plan.Links)
        {
            Assert.InRange(all.GetValueOrDefault(link.Name), 0, link.CapacityMbps * (1 + 1e-9));
            Assert.InRange(protectedLoads.GetValueOrDefault(link.Name), 0, link.CapacityMbps * (1 - Options.Scratch) * (1 + 1e-9));
        }

        var links = plan.Links.ToDictionary(link => link.Name);
        foreach (var planned in plan.Flows)
        {
            Assert.InRange(planned.RateMbps, 0, planned.Flow.DemandMbps);
            Assert.Equal(planned.RateMbps, planned.Tunnels.Sum(tunnel => tunnel.RateMbps), 1e-9 * planned.RateMbps);
            Assert.Equal(planned.RateMbps == 0, planned.Reason is not null);
            Assert.True(planned.Flow.Splittable || planned.Tunnels.Count(tunnel => tunnel.RateMbps > 0) <= 1);
            foreach (var tunnel in planned.Tunnels)
            {
                string[] nodes = [planned.Flow.Source, .. tunnel.Route.Links.Select(link => links[link].To)];
                Assert.Equal([.. tunnel.Route.Links.Select(link => links[link].From), planned.Flow.Destination], nodes);
                Assert.Distinct(nodes);
                Assert.Equal(planned.RateMbps > 0, tunnel.RateMbps > 0);
            }
        }
    }

    private sealed class Reckless(Random random) : IAllocator
    {
        public ClassSolution Allocate(ClassProblem problem, Effort effort) => new(
            random.GetItems([double.NaN, -1, 0, 1e-12, 3, 1e7], problem.CandidateCount));
    }
}
