using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Allocation;
using SwanOrleans.Planning.Tests.Rules;
using SwanOrleans.Planning.Tests.Sites;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Planning.Tests.Bursts;

public sealed class BurstPropertyTests
{
    private static readonly double[] Counts = [0, 0.5, 1, 1, 2, 2.5, 3, 6, 20];

    [Fact]
    public void The_worst_case_is_that_of_trying_every_set_and_no_routes_have_a_lower() => Assert.All(Enumerable.Range(0, 27), seed =>
    {
        var random = new Random(seed);
        var wiring = new Wiring();
        for (var cable = 1; cable < 9; cable++)
        {
            var far = cable < 5 ? cable : random.Next(1, 5);
            wiring.Cable($"s{random.Next(far)}", $"s{far}", 1000 * random.Next(1, 6), random.Next(1, 10));
        }

        FlowKey[] keys = [.. from near in Enumerable.Range(0, 5)
                             from far in Enumerable.Range(0, 5)
                             where near != far
                             select new FlowKey($"s{near}", $"s{far}", (TrafficClass)(seed % 3))];
        random.Shuffle(keys);
        var flows = keys.Take(8).Select(key => new Flow(key, random.Next(100)))
            .Select((flow, index) => index == 0 ? flow : flow with { PeakMbps = flow.DemandMbps + (random.Next(30) * random.Next(30)) })
            .ToArray();
        var (together, penalty) = (Counts[seed / 3 % Counts.Length], random.GetItems([1, 1.1, 2], 1)[0]);
        var options = new PlanningOptions { Paths = 4, Bursts = together, BurstPenalty = penalty };
        var paths = new Planner().FindPaths(SiteView.Of(wiring.Build()), flows, options, TestContext.Current.CancellationToken);

        var plan = new Planner().Allocate(paths, options, TestContext.Current.CancellationToken);

        var normalLimit = penalty * EverySet.Lowest(paths, 0, 1) * (1 + 1e-8);
        Assert.Empty(PlanVerifier.Check(plan, new()).Faults);
        Assert.Equal(flows.Select(flow => flow.DemandMbps), plan.Rates());
        Assert.Equal(EverySet.PeakOf(plan, 0), plan.Bursts!.NormalPeakLoad, 1e-9);
        Assert.Equal(EverySet.PeakOf(plan, together), plan.Bursts.BurstPeakLoad, 1e-9);
        Assert.InRange(plan.Bursts.NormalPeakLoad, 0, normalLimit + 1e-7);
        Assert.Equal(EverySet.Lowest(paths, together, normalLimit), plan.Bursts.BurstPeakLoad, 1e-6);
    });

    [Fact]
    public void Plans_of_any_network_are_safe_and_cost_interactive_flows_nothing() => Assert.All(Enumerable.Range(0, 9), seed =>
    {
        var random = new Random(seed);
        var network = Wiring.Random(random);
        var plain = Wiring.RandomFlows(network, random).Where(_ => random.Next(2) == 0).ToArray();
        var flows = Array.ConvertAll(plain, flow => flow with
        {
            PeakMbps = (int)flow.Class <= seed % 3 && random.Next(4) > 0 ? flow.DemandMbps * random.Next(1, 5) : null,
            MarginMbps = random.Next(3) * flow.DemandMbps / 2,
        });
        var options = new PlanningOptions { Paths = 4, Bursts = Counts[seed % Counts.Length], Rules = seed % 4 == 0 ? 25 : null };
        var view = SiteView.Of(network);

        var plan = Fitted.Fit(network, flows, options);
        var next = Fitted.Fit(network, flows, options with { BurstPenalty = 1.3 }, new() { Previous = plan });

        Assert.All([plan, next], made => Assert.Empty(PlanVerifier.Check(made, new() { Rules = options.Rules }).Faults));
        Assert.Empty(PlanVerifier.Check(view.Spread(plan), new() { SiteOf = name => network.SiteOf(name).Name }).Faults);
        var protectedMbps = Wiring.Loads(plan.Flows.Where(planned => planned.Flow.Class != TrafficClass.Background));
        var headroomMbps = BurstHeadroom.Of(plan, options.Bursts);
        var elasticMbps = Wiring.Loads(plan.Flows.Where(planned => planned.Flow.Class == TrafficClass.Elastic));

        // The link from an expanded site to its own switch is no wire, and limits nothing.
        var wired = plan.Links.Where(link => network.FindSite(link.From) is null || !view.IsExpanded(link.From));
        Assert.All(wired.Where(link => elasticMbps.GetValueOrDefault(link.Name) > 0), link =>
            Assert.InRange(protectedMbps[link.Name] + headroomMbps.GetValueOrDefault(link.Name), 0, 0.900001 * link.CapacityMbps));
        if (options.Rules is null)
        {
            var without = Fitted.Fit(network, plain, options with { Bursts = null });
            Assert.All(plan.Flows.Zip(without.Flows).Where(pair => pair.First.Flow.Class == TrafficClass.Interactive), pair =>
                Assert.InRange(pair.First.RateMbps, pair.Second.RateMbps * (1 - 1e-5), pair.First.Flow.DemandMbps));
        }
    });
}
