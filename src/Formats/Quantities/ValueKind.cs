using System.Globalization;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

internal delegate bool TryParser<T>(ReadOnlySpan<char> text, out T value);

/// <summary>How to read one kind of value, and what to tell the author of a bad one.</summary>
internal sealed record ValueKind<T>(TryParser<T> TryParse, string Expected)
    where T : struct
{
    public T? Read(ReadOnlySpan<char> text, string key, int line, FaultList faults)
    {
        if (TryParse(text, out var value))
        {
            return value;
        }

        faults.Add(line, $"{key} is {Printable.Quote(text)}; write {Expected}");
        return null;
    }
}

internal static class ValueKinds
{
    public static ValueKind<double> Rate { get; } =
        new(Units.TryParseRate, "a rate from 0 to 1e12 Mbps, such as 2500.5 (Mbps) or 10 Gbps");

    public static ValueKind<double> Latency { get; } = new(Units.TryParseLatency, "a time of 0 or more, such as 1.5 (ms) or 38 ms");

    public static ValueKind<double> Distance { get; } = new(Units.TryParseDistance, "a length of 0 or more, such as 420 (km) or 260 mi");

    public static ValueKind<double> Amount { get; } = Number(0, double.MaxValue, "a finite number of 0 or more");

    /// <summary>It need not be in degrees.</summary>
    public static ValueKind<double> Coordinate { get; } = Number(double.MinValue, double.MaxValue, "a number, such as -3.7");

    public static ValueKind<double> Weight { get; } = Number(1e-6, 1e6, "a number from 0.000001 to 1000000");

    public static ValueKind<TrafficClass> Class { get; } = new(TrafficClasses.TryParse, "interactive, elastic or background");

    public static ValueKind<DateTimeOffset> Time { get; } = new(Timestamps.TryParse, "the year first, such as 2024-03-01T14:30Z");

    public static ValueKind<bool> Flag { get; } = new(TryParseFlag, "true or false");

    public static ValueKind<double> Number(double least, double most, string expected) =>
        new((text, out value) => Units.TryParseNumber(text, out value) && value >= least && value <= most, expected);

    public static ValueKind<ulong> Whole(ulong least, ulong most) => new(
        (text, out value) => TryParseWhole(text, out value) && value >= least && value <= most,
        $"a whole number from {least} to {most}");

    private static bool TryParseWhole(ReadOnlySpan<char> text, out ulong value) => text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
        ? ulong.TryParse(text[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value)
        : ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out value);

    private static bool TryParseFlag(ReadOnlySpan<char> text, out bool value)
    {
        var word = text.ToString().ToUpperInvariant();
        value = word is "TRUE" or "YES" or "Y" or "1";
        return value || word is "FALSE" or "NO" or "N" or "0";
    }
}
