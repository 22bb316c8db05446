using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Tests.Support;

internal static class Scenarios
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <param name="links">One-way, such as <c>ab bc:50:2</c>: one letter a site, then Mbps (100) and ms (1).</param>
    /// <param name="demands">Rows such as <c>0,a,b,elastic,50</c>, which start with their minute.</param>
    public static Scenario Of(string links, params string[] demands)
    {
        var parts = Array.ConvertAll(links.Split(' '), link => link.Split(':'));
        var sites = parts.SelectMany(link => link[0]).Distinct().Select(site => $"{{name: {site}}}");
        var wires = parts.Select(link => $"{{from: {link[0][0]}, to: {link[0][1]}, oneWay: true, "
            + $"capacity: {link.ElementAtOrDefault(1) ?? "100"}, latency: {link.ElementAtOrDefault(2) ?? "1"}}}");
        var yaml = $"sites: [{string.Join(", ", sites)}]\nlinks: [{string.Join(", ", wires)}]";
        var intervals = demands.Select(row => row.Split(',')).GroupBy(row => int.Parse(row[0], null)).Select(rows => new DemandInterval(
            DateTimeOffset.UnixEpoch.AddMinutes(rows.Key),
            [.. rows.Select(row => new Demand(row[1], row[2], Enum.Parse<TrafficClass>(row[3], true), double.Parse(row[4], null)))]));
        return new(NetworkFile.Parse(yaml, "network.yaml").Network, [.. intervals]);
    }

    public static Outcome Play(this Scenario scenario, Func<ImmutableArray<Flow>, IMethod> create, double scale = 1)
    {
        var timeline = Timeline.Of(scenario);
        return Player.Play(timeline, create(timeline.Flows), scale);
    }

    public static Report Study(this Scenario scenario, string name = Simulator.UsualStudy) =>
        Simulator.Run(scenario, [name], _ => new Progress<double>(), Cancellation);

    public static double ScaleOf(this Report report, string method) =>
        report.Methods.Single(one => one.Key == method).Figures["admissibleScale"];

    public static double[] Rounded(this IEnumerable<double> values, int digits = 3) =>
        [.. values.Select(value => Math.Round(value, digits))];
}
