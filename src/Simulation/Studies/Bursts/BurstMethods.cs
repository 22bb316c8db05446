using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Bursts;

/// <param name="Changes">For each interval that follows another of its run, the flows and the part of the traffic that moved.</param>
internal sealed record BurstMethod(string Name, Playback[] Intervals, (int Flows, double Traffic)[] Changes)
{
    public double[] Percents => Array.ConvertAll(Intervals, interval => 100 * interval.PeakLoad);

    public double ReroutedARound => Changes.DefaultIfEmpty().Average(change => change.Flows);

    public double PercentMoved => 100 * Changes.DefaultIfEmpty().Average(change => change.Traffic);
}

/// <summary>The methods of <see cref="BurstsStudy"/> on the same intervals, and the report that compares them.</summary>
internal sealed record BurstMethods(BurstMethod Duce, BurstMethod Last, BurstMethod Greedy, BurstMethod PromptGreedy, BurstMethod Optimum)
{
    // Peak loads within a thousandth of each other tie.
    private const double Tie = 0.999;

    private BurstMethod[] All => [Duce, Last, Greedy, PromptGreedy, Optimum];

    public Report Describe()
    {
        var below = Duce.Percents.Zip(Last.Percents).Count(pair => pair.First < Tie * pair.Second);
        var above = Duce.Percents.Zip(Last.Percents).Count(pair => pair.Second < Tie * pair.First);
        var answer = $"The highest link load is {Duce.Percents.Max():0.0}% with DUCE, {Last.Percents.Max():0.0}% with routes for the last "
            + $"interval's demand, and {Greedy.Percents.Max():0.0}% with a greedy balancer.";
        var finding = $"In the mean, the fullest link is at {Mean(Duce)} with DUCE, {Mean(Last)} with routes for the last interval, and "
            + $"{Mean(Greedy)} with the greedy balancer. Knowing the traffic, it would be at {Mean(Optimum)}.";
        var study = new Study("bursts", "Peak link load under uncertain traffic", finding, [.. Figures()])
        {
            Headlines =
            [
                new("Intervals in which DUCE is below last-interval routing", "most",
                    $"{below} of {Duce.Intervals.Length}, and above it in {above}"),
                new("Mean peak load, DUCE and a greedy balancer that reacts at once", "about the same",
                    $"{Mean(Duce)} and {Mean(PromptGreedy)}"),
                new("Stability, DUCE and the greedy balancer", "DUCE is steadier",
                    $"{Duce.ReroutedARound:0.0} and {Greedy.ReroutedARound:0.0} flows rerouted an interval, which moves "
                        + $"{Duce.PercentMoved:0.0}% and {Greedy.PercentMoved:0.0}% of the traffic"),
            ],
        };
        return new("What burst routes gain", answer, [study]);
    }

    private static string Mean(BurstMethod method) => $"{method.Percents.Average():0.00}%";

    private IEnumerable<Figure> Figures()
    {
        var load = new Axis("load of the fullest link", "%");
        var names = new Axis("routes", "") { Categories = [.. All.Select(method => method.Name)] };
        Series Across(string name, Func<double[], double> sum) => new(name, [.. All.Select((one, at) => new Point(at, sum(one.Percents)))]);
        Figure Bars(string key, string title, Axis y, Func<BurstMethod, double> value) =>
            Figure.Bars(key, title, names.Label, y, All.Select(method => (method.Name, value(method))));

        yield return new(
            "peaks", "Peak load", FigureKind.Bars, names, load, [Across("mean", Enumerable.Average), Across("highest", Enumerable.Max)]);
        yield return Figure.Distribution(
            "load", "Peak load by interval", load, "intervals", All.Select(method => (method.Name, method.Percents.AsEnumerable())));
        yield return Bars("rerouted", "Changes of route", new("flows rerouted an interval", ""), method => method.ReroutedARound);
        yield return Bars("moved", "Traffic that changes its normal route", new("moved an interval", "%"), method => method.PercentMoved);
        yield return Bars("latency", "Latency", new("mean latency", "ms"), method => method.Intervals.Average(one => one.LatencyMs));
    }
}
