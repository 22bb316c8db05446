using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Emulated;

/// <summary>The files of examples/, with demand that follows the sun through a day.</summary>
internal static class BuiltInExample
{
    private const int IntervalsADay = 48;

    public static Network Network { get; } = NetworkFile.Parse(Resource("world.yaml"), "world.yaml").Network;

    /// <summary>The file holds each demand's mean. People are busiest in the afternoon, and bulk jobs run at night.</summary>
    public static ImmutableArray<DemandInterval> Day(double scale, DateTimeOffset midnight)
    {
        var means = DemandsFile.Parse(Resource("world.csv"), "world.csv", Network, ClassMix.AllBackground, scale)
            .Intervals.Single().Demands;
        return [.. Enumerable.Range(0, IntervalsADay).Select(interval => interval * 24.0 / IntervalsADay).Select(hour =>
            new DemandInterval(midnight.AddHours(hour), ImmutableArray.CreateRange(means, demand => At(hour, demand))))];
    }

    private static Demand At(double utcHour, Demand mean)
    {
        var (busiestHour, swing) = mean.Class switch
        {
            TrafficClass.Interactive => (15, 0.7),
            TrafficClass.Elastic => (17, 0.5),
            _ => (3, 0.6),
        };
        var solarHour = utcHour + (Network.FindSite(mean.Source)!.Location!.Value.Longitude / 15);
        return mean with { RateMbps = mean.RateMbps * (1 + (swing * Math.Cos((solarHour - busiestHour) / 24 * Math.Tau))) };
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(BuiltInExample).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
