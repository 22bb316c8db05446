using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Demands;

/// <summary>Reads demands on the sample network, or on sites of the given names.</summary>
internal static class Reading
{
    public static Network NetworkOf(params string[] names) =>
        new(names.Select((name, i) => new Site(name, [new(name, (ulong)i, 1)], [])), []);

    public static DemandsReading Of(string text, Network? network = null) =>
        DemandsFile.Parse(text, "csv", network ?? Samples.Network, ClassMix.AllBackground, 1);

    public static string FaultOf(string text, Network? network = null) =>
        Assert.Single(Assert.Throws<InputException>(() => Of(text, network)).Faults).ToString();

    public static IEnumerable<Demand> All(this DemandsReading reading) => reading.Intervals.SelectMany(interval => interval.Demands);
}
