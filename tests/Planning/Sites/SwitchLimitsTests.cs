using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Sites;

public sealed class SwitchLimitsTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_detached_switch_passes_traffic_on_and_neither_takes_nor_delivers_any()
    {
        var m = Wiring.Switches("m", 2);
        var view = SiteView.Of(new Wiring().Mesh(["a"], m).Mesh(m, ["b"]).Build(), new() { Detached = ["m-1"] });

        Assert.Equal(["a>m-1 m-1>b", "a>m-2 m-2>b"], Routes(Flow("a", "b", 5000)));
        Assert.Equal(["a>m-1 m-1>b b>m-2", "a>m-2"], Routes(Flow("a", "m", 5000)));
        Assert.Equal(["m-2>a a>m-1 m-1>b", "m-2>b"], Routes(Flow("m", "b", 5000)));

        IEnumerable<string> Routes(Flow flow) => view.Spread(Allocate(view, [flow]).Plan).Flows.SelectMany(part => part.Tunnels)
            .Select(tunnel => tunnel.Route.ToString()).Order(StringComparer.Ordinal);
    }

    [Fact]
    public void A_site_whose_only_switch_is_detached_keeps_its_tunnels() => Assert.Equal(
        [7], Allocate(SiteView.Of(new Wiring().Cable("a", "b").Build(), new() { Detached = ["b"] }), [Flow("a", "b", 7)]).Plan.Rates());

    [Theory]
    [InlineData(null)]
    [InlineData(10)]
    public void No_path_crosses_an_end_only_switch_whatever_the_round_before_found(int? rules)
    {
        var network = new Wiring().Cable("a", "m").Cable("m", "b").Cable("a", "b", latencyMs: 9).Build();
        Flow[] flows = [Flow("a", "b", 5), Flow("a", "m", 5), Flow("m", "b", 5)];
        var options = new PlanningOptions { Paths = 1, Rules = rules };

        var open = Allocate(SiteView.Of(network), flows, options);
        var drained = Allocate(SiteView.Of(network, new() { EndsOnly = ["m"] }), flows, options, open);
        var reopened = Allocate(SiteView.Of(network), flows, options, drained);

        Assert.Equal(["a>b", "a>m", "m>b"], drained.Plan.Flows.Select(flow => Assert.Single(flow.Split()).Route));
        Assert.Equal("a>m m>b", Assert.Single(reopened.Plan.Flows[0].Split()).Route);
    }

    private static (Plan Plan, PathSet Paths) Allocate(
        SiteView view, Flow[] flows, PlanningOptions? options = null, (Plan Plan, PathSet Paths)? previous = null)
    {
        var planner = new Planner();
        var paths = planner.FindPaths(view, flows, options ??= new(), previous?.Paths, Cancellation);
        return (planner.Allocate(paths, options, new() { Previous = previous?.Plan }, Cancellation), paths);
    }
}
