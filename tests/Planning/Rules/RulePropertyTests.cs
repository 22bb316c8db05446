using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Allocation;
using SwanOrleans.Planning.Tests.Sites;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Rules.Fitted;

namespace SwanOrleans.Planning.Tests.Rules;

public sealed class RulePropertyTests
{
    private static readonly PlanningOptions Options = new() { Paths = 3 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_plan_fits_and_explains_each_flow_that_it_leaves_out(bool hurried) => ForRandomCases(40, 30, (network, flows, _) =>
    {
        var plan = Fit(network, flows, Options, new() { Hurry = new(hurried) });

        Assert.Empty(PlanVerifier.Check(plan, new() { RulesOf = SiteView.Of(network).RulesOf }).Faults);
        Assert.All(plan.Flows.Where(planned => planned.Tunnels.IsEmpty), planned => Assert.NotNull(planned.Reason));
    });

    [Fact]
    public void Counted_by_switch_the_spread_plan_fits_every_table() => ForRandomCases(40, 150, (network, flows, random) =>
    {
        var costs = new RuleCosts
        {
            PerTunnelStart = 0,
            PerFlow = _ => 2,
            CountsSwitches = true,
            Reserved = network.Switches.ToDictionary(device => device.Name, _ => random.Next(6)),
        };

        var plan = SiteView.Of(network).Spread(Fit(network, flows, Options, new() { Costs = costs }));

        var limits = new SafetyLimits
        {
            Costs = costs,
            RulesOf = name => network.FindSwitch(name)!.Rules,
            SiteOf = name => network.SiteOf(name).Name,
        };
        Assert.Empty(PlanVerifier.Check(plan, limits).Faults);
    });

    [Fact]
    public void The_same_input_gives_the_same_plan() => ForRandomCases(15, 30, (network, flows, _) => Assert.Equal(
        Fit(network, flows, Options).Flows.SelectMany(planned => planned.Tunnels),
        Fit(network, flows, Options).Flows.SelectMany(planned => planned.Tunnels)));

    [Fact]
    public void A_plan_from_before_a_failure_leads_to_one_that_fits() => ForRandomCases(25, 30, (network, flows, random) =>
    {
        var previous = Fit(network, Wiring.RandomFlows(network, random), Options);
        network = network.WithCapacities(wire => random.Next(12) == 0 ? 0 : wire.CapacityMbps);

        var plan = Fit(network, flows, Options, new() { Previous = previous });

        Assert.Empty(PlanVerifier.Check(plan, new() { RulesOf = SiteView.Of(network).RulesOf }).Faults);
    });

    [Fact]
    public void The_same_demands_again_need_no_new_tunnel() => Assert.All(Enumerable.Range(0, 6), seed =>
    {
        var (network, flows) = Mesh(new(seed));
        var options = Options with { Rules = TooSmall(Fit(network, flows, Options)) };
        var first = Fit(network, flows, options);

        var second = Fit(network, flows, options, new() { Previous = first with { Fingerprint = null } });

        Assert.Empty(Routes(second).Except(Routes(first)));
    });

    [Fact]
    public void Tables_a_little_too_small_cost_a_mesh_no_flow_and_little_traffic() => Assert.All(Enumerable.Range(0, 6), seed =>
    {
        var (network, flows) = Mesh(new(seed));
        var unlimited = Fit(network, flows);

        var plan = Fit(network, flows, new() { Rules = TooSmall(unlimited) });

        Assert.Empty(PlanVerifier.Check(plan, new() { Rules = TooSmall(unlimited) }).Faults);
        Assert.All(plan.Flows, planned => Assert.True(planned.RateMbps > 0));
        Assert.InRange(plan.Rates().Sum() / unlimited.Rates().Sum(), 0.95, 1.1);
    });

    private static IEnumerable<Route> Routes(Plan plan) => plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route);

    /// <summary>The size of a table whose usable part is 8% less than the plan needs at its busiest site.</summary>
    private static int TooSmall(Plan plan)
    {
        var links = plan.Links.ToDictionary(link => link.Name);
        var visits = Routes(plan).Distinct()
            .SelectMany(route => route.Links.Select(link => links[link].To).Append(links[route.Links[0]].From));
        return (int)(visits.CountBy(node => node).Max(node => node.Value) * 0.92 / 0.9);
    }

    /// <summary>A ring with as many chords, and a flow for every pair.</summary>
    private static (Network, Flow[]) Mesh(Random random)
    {
        const int Sites = 12;
        var wiring = new Wiring();
        for (var site = 0; site < Sites; site++)
        {
            wiring.Cable($"s{site}", $"s{(site + 1) % Sites}", 1000, random.Next(1, 10));
            wiring.Cable($"s{site}", $"s{(site + random.Next(2, Sites - 1)) % Sites}", 1000, random.Next(1, 10));
        }

        var network = wiring.Build();
        return (network,
        [
            .. from source in network.Sites
               from destination in network.Sites
               where source != destination
               select Planned.Flow(source.Name, destination.Name, Math.Pow(10, 1 + (2 * random.NextDouble()))),
        ]);
    }

    private static void ForRandomCases(int count, int mostRules, Action<Network, Flow[], Random> check) =>
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            var random = new Random(seed);
            var network = Wiring.Random(random);
            var limited = network.Switches.Where(_ => random.Next(4) > 0);
            network = network.WithRules([.. limited.Select(device => (device.Name, random.Next(1, mostRules)))]);
            check(network, Wiring.RandomFlows(network, random), random);
        });
}
