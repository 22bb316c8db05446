using System.Globalization;
using SwanOrleans.Model;
using SwanOrleans.Planning.Traffic;

namespace SwanOrleans.Simulation.Generators;

/// <summary>A gravity model's demands as they rise and fall over a day. All are background, so that a mix can divide them.</summary>
public sealed record GeneratedTraffic
{
    internal const int MostDemands = 3_000_000;

    private static readonly DateTimeOffset Start = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan Period = TimeSpan.FromDays(1) / DailyWave.IntervalsPerDay;

    public int Seed { get; init; } = 1;

    public int Intervals { get; init; } = DailyWave.IntervalsPerDay;

    /// <summary>The part of the network's whole capacity that a day's mean demands would take on paths of fewest hops.</summary>
    public double Load { get; init; } = Gravity.Load;

    /// <summary>Where there are more pairs, about this many are drawn at random.</summary>
    public int MostPairs { get; init; } = Gravity.UsualPairs;

    /// <summary>Traffic among the <see cref="Topologies.SitesWithHosts"/>.</summary>
    /// <exception cref="ScenarioException">A setting is out of range, no two sites are joined, or the series is too large.</exception>
    public ImmutableArray<DemandInterval> For(Network network)
    {
        if (Intervals < 1 || MostPairs < 1 || Load is not (> 0 and < double.PositiveInfinity))
        {
            throw new ScenarioException($"Intervals ({Intervals}), pairs ({MostPairs}) and load ({Load}) must each be above 0.");
        }

        var pairs = Flow.Aggregate(Gravity.Generate(network, Topologies.SitesWithHosts(network), Seed, MostPairs).Demands);
        if (pairs.IsEmpty)
        {
            throw new ScenarioException("No two sites with hosts are joined, so there can be no traffic; give the network links.");
        }

        if ((long)pairs.Length * Intervals > MostDemands)
        {
            throw new ScenarioException($"{pairs.Length:N0} pairs in {Intervals:N0} intervals are above the limit of {MostDemands:N0} "
                + "demands; ask for fewer with --pairs or --intervals.");
        }

        // A site without a place keeps the hours of those that have one.
        var middle = network.Sites.Select(site => site.Location?.Longitude).OfType<double>().Order().ToList() is [_, ..] known
            ? known[known.Count / 2]
            : (double?)null;
        var scale = Load / Gravity.Load / DailyWave.Bias;
        var series = DailyWave.Of(pairs, Seed, source => network.FindSite(source)!.Location?.Longitude ?? middle).Take(Intervals);
        return [.. series.Select((flows, index) => new DemandInterval(Start + (index * Period), [.. flows.Select(DemandOf)]))];

        Demand DemandOf(Flow flow) => new(flow.Source, flow.Destination, flow.Class, Shortened(flow.DemandMbps * scale));
    }

    // Five digits keep the file small, and hide the last bits, in which machines' sines may differ.
    private static double Shortened(double mbps) =>
        double.Parse(mbps.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
