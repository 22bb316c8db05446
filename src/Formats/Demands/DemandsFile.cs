using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <param name="Intervals">In time order, and never empty. A file without times is one interval.</param>
public sealed record DemandsReading(ImmutableArray<DemandInterval> Intervals, ImmutableArray<string> Warnings);

/// <summary>The demands file: CSV with a header.</summary>
public static class DemandsFile
{
    /// <param name="mix">Divides the rows that state no class.</param>
    /// <param name="scale">Multiplies every rate and peak.</param>
    /// <exception cref="InputException">The text is not a valid list of demands on this network.</exception>
    public static DemandsReading Parse(string text, string source, Network network, ClassMix mix, double scale)
    {
        var faults = new FaultList(source);
        if (!(double.IsFinite(scale) && scale >= 0))
        {
            throw new InputException(source, null, $"the scale is {scale}; give a finite number of 0 or more");
        }

        var series = new DemandSeries(source, network, mix, scale, faults);
        DemandsCsv.Read(text, series, faults);
        faults.ThrowIfAny();
        return series.ToReading();
    }

    /// <summary>Scales demands that come from no file, and divides them among the classes whatever class they had.</summary>
    /// <exception cref="InputException">The scale takes a rate past the limit.</exception>
    public static DemandsReading Divide(IEnumerable<Demand> demands, string source, Network network, ClassMix mix, double scale)
    {
        var faults = new FaultList(source);
        var series = new DemandSeries(source, network, mix, scale, faults);
        foreach (var demand in demands.TakeWhile(_ => faults.Count == 0))
        {
            series.Add(new DemandRow(1, demand.Source, demand.Destination, demand.RateMbps));
        }

        faults.ThrowIfAny();
        return series.ToReading();
    }
}
