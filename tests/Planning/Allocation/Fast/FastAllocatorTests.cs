using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Allocation.Fast;
using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Tests.Allocation.Linear;
using SwanOrleans.Planning.Tests.Sites;

namespace SwanOrleans.Planning.Tests.Allocation.Fast;

public sealed class FastAllocatorTests
{
    private static readonly Lazy<ClassProblem[]> Problems =
        new(() => [.. Enumerable.Range(0, 90).SelectMany(seed => RandomCase.Of(seed).Problems())]);

    [Fact]
    public void Rates_are_those_of_exact() => AssertAsFairAsExact(Problems.Value);

    [Fact]
    public void No_routing_of_the_same_rates_is_much_shorter()
    {
        var ratios = Problems.Value.Select(problem =>
        {
            var rates = Allocate(problem).Rates;
            var held = problem with { DemandMbps = [.. RatesOf(problem, rates).Select(mbps => mbps * (1 - 1e-9))] };
            return (Oracle.Delay(problem, rates) + 1e-9) / (Oracle.Delay(problem, new ExactAllocator().Feasible(held)) + 1e-9);
        });

        Assert.InRange(ratios.Average(), 0.999, 1.01);
    }

    [Fact]
    public void Starting_from_before_the_demands_drifted_is_as_fair() => AssertAsFairAsExact(Problems.Value.Select((problem, seed) =>
    {
        var random = new Random(seed);
        return Started(problem) with { DemandMbps = [.. problem.DemandMbps.Select(mbps => mbps * (0.95 + (0.1 * random.NextDouble())))] };
    }));

    [Fact]
    public void Starting_from_before_the_busiest_link_failed_is_as_fair() => AssertAsFairAsExact(Problems.Value.Select(problem =>
    {
        var started = Started(problem);
        var busiest = problem.Loads(started.StartMbps!).Index().MaxBy(link => link.Item).Index;
        return started.Where((_, candidate) => !problem.LinksOf(candidate).Contains(busiest)) with
        {
            CapacityMbps = [.. problem.CapacityMbps.Select((mbps, link) => link == busiest ? 0 : mbps)],
        };
    }));

    [Fact]
    public void Starting_from_an_unrelated_plan_is_as_fair() => AssertAsFairAsExact(Problems.Value.Select((problem, seed) =>
    {
        var random = new Random(seed);
        return problem with
        {
            StartMbps = random.GetItems([0, 0, 1e-9, 3, 1e7], problem.CandidateCount),
            StartPrices = random.GetItems<LinkPrice>([default, new(1e-12, 0), new(5, 40), new(1e15, 1e9)], problem.LinkCount),
        };
    }));

    [Fact]
    public void Stopped_after_any_round_it_is_feasible_and_starves_nobody()
    {
        foreach (var (rounds, problem) in Problems.Value.Index())
        {
            using var hurry = new CancellationTokenSource();
            var effort = new Effort { Hurry = hurry.Token, Progress = new Countdown(rounds, hurry) };

            var rates = new FastAllocator().Allocate(problem, effort).Rates;

            Assert.All(problem.Loads(rates), (mbps, link) => Assert.InRange(mbps, 0, problem.CapacityMbps[link] * (1 + 1e-7)));
            Assert.Equal(
                RatesOf(problem, new ExactAllocator().Feasible(problem)).Select(mbps => mbps > 0),
                RatesOf(problem, rates).Select(mbps => mbps > 0));
        }
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        var (network, flows) = Ring(sites: 48);

        Assert.Equal(Tunnels(1), Tunnels(3));

        Model.Tunnel[] Tunnels(int threads) =>
            [.. Planned.For(network, flows, new() { Paths = 4 }, planner: new() { Threads = threads }).Flows.SelectMany(f => f.Tunnels)];
    }

    [Fact]
    public void A_flow_can_use_more_paths_than_a_vector_has_lanes()
    {
        var wiring = new Wiring();
        for (var middle = 0; middle < 40; middle++)
        {
            wiring.Cable("a", $"m{middle}", 10, 1 + middle).Cable($"m{middle}", "b", 10);
        }

        var plan = Planned.For(wiring.Build(), [Planned.Flow("a", "b", 1000)], new() { Paths = 40 });

        Assert.Equal(400, plan.Flows[0].RateMbps, 1.0);
    }

    private static (Network, Flow[]) Ring(int sites)
    {
        var (wiring, random) = (new Wiring(), new Random(1));
        for (var site = 0; site < sites; site++)
        {
            wiring.Cable($"s{site}", $"s{(site + 1) % sites}", 1000, random.Next(1, 9));
            wiring.Cable($"s{site}", $"s{(site + 7) % sites}", 400, 20);
        }

        var network = wiring.Build();
        return (network, [
            .. from source in network.Sites
               from destination in network.Sites
               where source != destination
               select Planned.Flow(source.Name, destination.Name, random.Next(1, 40)),
        ]);
    }

    private static void AssertAsFairAsExact(IEnumerable<ClassProblem> problems)
    {
        var ratios = problems.Select(problem => RatesOf(problem, Allocate(problem).Rates)
            .Zip(RatesOf(problem, new ExactAllocator().Feasible(problem)), (fast, exact) => (fast + 1e-6) / (exact + 1e-6))
            .ToArray()).ToArray();
        var all = ratios.SelectMany(flows => flows).ToArray();
        var (fairness, farOff) = (Fairness(all), all.Average(ratio => Math.Abs(ratio - 1) > 0.05 ? 1.0 : 0));
        var worst = ratios.Min(Fairness);

        Assert.True(
            fairness >= 0.997 && farOff <= 0.01 && worst >= 0.9,
            $"Fairness is {fairness:0.0000}, and {worst:0.000} in the worst problem. {farOff:P2} of flows are far off.");

        static double Fairness(double[] ratios) => Math.Exp(-ratios.Average(ratio => Math.Abs(Math.Log(ratio))));
    }

    private static ClassSolution Allocate(ClassProblem problem) => new FastAllocator().Allocate(problem, new());

    private static ClassProblem Started(ClassProblem problem) =>
        Allocate(problem) is var (rates, prices) ? problem with { StartMbps = rates, StartPrices = prices } : problem;

    private static double[] RatesOf(ClassProblem problem, double[] rates) =>
        [.. Enumerable.Range(0, problem.FlowCount).Select(flow => problem.RateOf(rates, flow))];

    private sealed class Countdown(int rounds, CancellationTokenSource hurry) : IProgress<double>
    {
        public void Report(double value)
        {
            if (rounds-- == 0)
            {
                hurry.Cancel();
            }
        }
    }
}
