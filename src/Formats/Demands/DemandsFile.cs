using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <param name="Intervals">In time order, and never empty. A file without times is one interval.</param>
public sealed record DemandsReading(ImmutableArray<DemandInterval> Intervals, ImmutableArray<string> Warnings);

/// <summary>A file of demands, in any format that is read. The format is known by the content.</summary>
public static class DemandsFile
{
    /// <param name="mix">Divides the rows that state no class.</param>
    /// <param name="scale">Multiplies every rate and peak.</param>
    /// <exception cref="InputException">The text is not a valid list of demands on this network.</exception>
    public static DemandsReading Parse(string text, string source, Network network, ClassMix mix, double scale) =>
        Parse(text, source, new NetworkReading(network, []), mix, scale);

    /// <summary>Also finds sites by the ids and labels that they have in the network's file.</summary>
    /// <exception cref="InputException">The text is not a valid list of demands on this network.</exception>
    public static DemandsReading Parse(string text, string source, NetworkReading network, ClassMix mix, double scale)
    {
        var reader = new DemandsReader(source, network, mix, scale);
        return ForeignDemands.Read(text, source) is { } foreign ? reader.Read(foreign) : reader.ReadTable(text);
    }

    /// <summary>The demands that the network's own file holds.</summary>
    /// <exception cref="InputException">The scale takes a rate past the limit.</exception>
    public static DemandsReading OfNetwork(NetworkReading network, string source, ClassMix mix, double scale) =>
        new DemandsReader(source, network, mix, scale).Read(network.Demands);

    /// <summary>Scales demands that come from no file, and divides them among the classes whatever class they had.</summary>
    /// <exception cref="InputException">The scale takes a rate past the limit.</exception>
    public static DemandsReading Divide(IEnumerable<Demand> demands, string source, Network network, ClassMix mix, double scale)
    {
        var rows = demands.Select((demand, index) => new DemandRow(index + 1, demand.Source, demand.Destination, demand.RateMbps));
        return new DemandsReader(source, new NetworkReading(network, []), mix, scale).Read(rows);
    }
}
