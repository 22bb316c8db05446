using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Tests.Sites;

namespace SwanOrleans.Planning.Tests.Allocation;

/// <summary>
/// A small network of single switches, with parallel links and a few failed ones, and splittable flows of every class and several
/// weights. Capacities lie within one order of magnitude for a third of the seeds, three for another, and six for the rest.
/// </summary>
internal sealed record RandomCase(Network Network, Flow[] Flows)
{
    public static RandomCase Of(int seed)
    {
        var random = new Random(seed);
        var orders = (seed % 3) switch { 0 => 1, 1 => 3, _ => 6 };
        var sites = random.Next(3, 9);
        var wiring = new Wiring();
        for (var cable = 1; cable < 2 * sites; cable++)
        {
            // Round capacities and latencies make ties, which are the hard part for a solver.
            var far = cable < sites ? cable : random.Next(1, sites);
            var capacityMbps = 10 * Math.Pow(10, random.Next(2) == 0 ? random.Next(orders + 1) : random.NextDouble() * orders);
            wiring.Cable($"s{random.Next(far)}", $"s{far}", capacityMbps, random.Next(1, 10));
        }

        var network = wiring.Build().WithCapacities(wire => random.Next(20) == 0 ? 0 : wire.CapacityMbps);
        return new(
            network,
            [
                .. from source in network.Sites
                   from destination in network.Sites
                   from trafficClass in TrafficClasses.ByPriority
                   where source != destination && random.Next(4) <= (int)trafficClass
                   let demandMbps = random.Next(20) == 0
                       ? 0
                       : Math.Pow(10, (random.NextDouble() * (orders + 1.5)) + (int)trafficClass - 1.5)
                   select new Flow(new(source.Name, destination.Name, trafficClass), demandMbps)
                   {
                       Weight = random.GetItems([0.5, 1, 1, 1, 2, 10], 1)[0],
                   },
            ]);
    }

    public Plan PlanWith(string allocator) => Planned.For(Network, Flows, new() { Allocator = allocator, Paths = 4 });

    /// <summary>
    /// Each class's problem, on what <c>exact</c> leaves of the classes above. Two allocators are best compared on these: equally good
    /// routes for one class can leave the next very different capacity.
    /// </summary>
    public List<ClassProblem> Problems()
    {
        var options = new PlanningOptions { Allocator = "exact", Paths = 4 };
        var recorder = new Recorder(Allocators.Create(options), []);
        Planned.For(Network, Flows, options, planner: new() { CreateAllocator = _ => recorder });
        return recorder.Problems;
    }

    public static void ForProblems(int seeds, Action<ClassProblem> check) =>
        Assert.All(Enumerable.Range(0, seeds), seed => Of(seed).Problems().ForEach(check));

    private sealed record Recorder(IAllocator Inner, List<ClassProblem> Problems) : IAllocator
    {
        public ClassSolution Allocate(ClassProblem problem, Effort effort)
        {
            Problems.Add(problem);
            return Inner.Allocate(problem, effort);
        }
    }
}
