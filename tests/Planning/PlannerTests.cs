using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Sites;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests;

public sealed class PlannerTests
{
    private static readonly Model.Network Line = new Wiring().Cable("a", "b").Cable("b", "c").Build();

    [Fact]
    public void Every_option_out_of_range_is_listed()
    {
        var options = new PlanningOptions { Allocator = "best", Paths = 0, Scratch = double.NaN, Alpha = 1, UnitMbps = 0 };

        Assert.Empty(new PlanningOptions().Validate());
        Assert.Equal(5, options.Validate().Length);
        Assert.Contains("'best'", Assert.Throws<ArgumentException>(() => For(Line, [], options)).Message);
    }

    [Fact]
    public void Every_flow_that_does_not_fit_the_network_is_named()
    {
        Model.Flow[] flows =
            [Flow("x", "b", 1), Flow("a", "y", 1), Flow("a", "a", 1), Flow("a", "b", double.NaN), Flow("b", "a", 1) with { Weight = 0 }];

        var message = Assert.Throws<ArgumentException>(() => For(Line, flows)).Message;

        Assert.All(flows, flow => Assert.Contains(flow.Name, message));
    }

    [Fact]
    public void No_flows_give_a_plan_of_links_alone()
    {
        var plan = For(Line, []);

        Assert.Equal((4, 0), (plan.Links.Length, plan.Flows.Length));
    }

    [Fact]
    public void The_classes_of_a_pair_share_its_paths_and_progress_reaches_one()
    {
        var progress = new Fractions();

        var paths = new Planner { PathProgress = progress }.FindPaths(
            SiteView.Of(Line),
            [Flow("a", "b", 1), Flow("a", "c", 1), Flow("a", "b", 1, Model.TrafficClass.Elastic)],
            new(),
            TestContext.Current.CancellationToken);

        Assert.Equal(2, paths.Count);
        Assert.Equal([0.5, 1], progress);
    }

    [Fact]
    public void Both_calls_stop_when_cancelled()
    {
        var (planner, view, cancelled) = (new Planner(), SiteView.Of(Line), new CancellationToken(canceled: true));
        var paths = planner.FindPaths(view, [Flow("a", "b", 1)], new(), TestContext.Current.CancellationToken);

        Assert.Throws<OperationCanceledException>(() => planner.FindPaths(view, paths.Flows, new(), cancelled));
        Assert.Throws<OperationCanceledException>(() => planner.Allocate(paths, new(), cancelled));
    }

    private sealed class Fractions : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
