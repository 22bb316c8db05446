using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies;

namespace SwanOrleans.Simulation.Tests.Support;

/// <summary>Networks of 1,000 Mbps links.</summary>
internal static class SmallSeries
{
    public static Network OneLink { get; } = Of("a", "b");

    public static Network Triangle { get; } = Of("a", "b", "c");

    /// <summary>A series in which a sends to b alone.</summary>
    public static Scenario Sending(Network network, TrafficClass trafficClass, params double[] ratesMbps) => new(network,
    [
        .. ratesMbps.Select((mbps, at) =>
            new DemandInterval(DateTimeOffset.UnixEpoch.AddMinutes(5 * at), [new("a", "b", trafficClass, mbps)])),
    ]);

    public static FullLoad Load(this Scenario scenario) => new(scenario, TestContext.Current.CancellationToken);

    public static Report Run(this Scenario scenario, string study) =>
        Simulator.Run(scenario, [study], _ => new Progress<double>(), TestContext.Current.CancellationToken);

    public static ImmutableArray<Point> Points(this Report report, string figure, string series) =>
        report.Studies[0].Figures.Single(one => one.Key == figure).Series.Single(one => one.Name == series).Points;

    private static Network Of(params string[] sites)
    {
        var links = sites.SelectMany((from, at) => sites[(at + 1)..].Select(to => $"{{from: {from}, to: {to}, capacity: 1000}}"));
        var named = sites.Select(site => $"{{name: {site}}}");
        return NetworkFile.Parse($"sites: [{string.Join(", ", named)}]\nlinks: [{string.Join(", ", links)}]", "mesh").Network;
    }
}
