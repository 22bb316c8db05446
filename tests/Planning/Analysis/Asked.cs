using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Sites;

namespace SwanOrleans.Planning.Tests.Analysis;

internal static class Asked
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>From a to b by way of up, which is shorter and has 1,000 Mbps, or by way of down, which has 500.</summary>
    public static Wiring Diamond() => new Wiring().Cable("a", "up").Cable("up", "b").Cable("a", "down", 500, 2).Cable("down", "b", 500, 2);

    public static Baseline Baseline(Network network, Flow[] flows, PlanningOptions? options = null)
    {
        (var planner, options) = (new Planner(), options ?? new());
        var paths = planner.FindPaths(SiteView.Of(network), flows, options, Cancellation);
        return new(paths, options, planner.Allocate(paths, options, Cancellation));
    }

    public static Explanation Explain(this Baseline baseline, int trials = 0) => new Explainer().Explain(baseline, trials, Cancellation);

    public static WhatIfReport Fail(this Baseline baseline, params string[] names) => new WhatIf().Run(baseline, names, Cancellation);

    public static string LinkNames(this FlowShortfall shortfall) => string.Join(' ', shortfall.Links.Select(full => full.Link.Name));

    public static (double, double, double) Whole(this ClassRates rates) =>
        (Math.Round(rates.Interactive), Math.Round(rates.Elastic), Math.Round(rates.Background));
}
