using SwanOrleans.Cli.Emulated;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Cli.Tests.Splits;

/// <summary>Its output is the table in docs/splits.md.</summary>
public sealed class RoundingCostTests
{
    private static readonly Lazy<Plan[]> Day = new(() =>
    {
        var (planner, sites, options) = (new Planner(), SiteView.Of(BuiltInExample.Network), new PlanningOptions());
        return [.. BuiltInExample.Day(1, default).Select(interval => sites.Spread(
            planner.Allocate(planner.FindPaths(sites, Flow.Aggregate(interval.Demands), options, default), options, default)))];
    });

    [Theory]
    [InlineData(256, 0.0005)]
    [InlineData(64, 0.002)]
    [InlineData(16, 0.006)]
    public void Rounding_costs_little_over_the_day_of_the_built_in_example(int parts, double mostLost)
    {
        var rounding = new PlanRounding { PartsOf = _ => parts };

        var hours = Day.Value
            .Select(plan => plan.Flows.Zip(rounding.Round(plan).Flows).Where(flow => flow.First.RateMbps > 0).ToList()).ToList();

        var flows = hours.SelectMany(hour => hour).ToList();
        var byClass = TrafficClasses.ByPriority.Select(of => $"{of.Name()} {Lost(flows.FindAll(flow => flow.First.Flow.Class == of)):P3}");
        TestContext.Current.TestOutputHelper!.WriteLine($"{parts} parts: {Lost(flows):P3} ({string.Join(", ", byClass)}), "
            + $"worst plan {hours.Max(Lost):P3}, worst flow {flows.Max(flow => Lost([flow])):P3}");
        Assert.InRange(Lost(flows), 1e-9, mostLost);

        static double Lost(List<(PlannedFlow Wanted, PlannedFlow Rounded)> flows) =>
            1 - (flows.Sum(flow => flow.Rounded.RateMbps) / flows.Sum(flow => flow.Wanted.RateMbps));
    }
}
