using System.Buffers;
using System.Globalization;

namespace SwanOrleans.Formats;

/// <summary>Quantities as people write them. Each parser takes only finite values that are not negative.</summary>
public static class Units
{
    /// <summary>An exabit a second: far above any network, and low enough that no sum of rates overflows.</summary>
    public const double MostMbps = 1e12;

    internal const double MostMs = 1e12;
    private const double MostKm = 1e12;

    private static readonly SearchValues<char> UnitCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ/\u00b5\u03bc");

    private static readonly HashSet<string> BitRates =
        new(["", "bps", "bit", "bits", "bit/s", "bits/s", "bit/sec", "bits/sec"], StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> ByteRates =
        new(["byte/s", "bytes/s", "byte/sec", "bytes/sec"], StringComparer.OrdinalIgnoreCase);

    public static bool TryParseNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Reads <c>400</c> (Mbps), <c>10 Gbps</c>, <c>10G</c>, <c>10 Gbit/s</c> or <c>1.25 GB/s</c>.</summary>
    public static bool TryParseRate(ReadOnlySpan<char> text, out double mbps)
    {
        var unit = SplitUnit(ref text);
        return TryScale(text, unit.IsEmpty ? 1 : MbpsIn(unit), out mbps) && mbps <= MostMbps;
    }

    /// <summary>Reads <c>38</c> (ms), <c>38 ms</c>, <c>250us</c> or <c>0.1 s</c>.</summary>
    public static bool TryParseLatency(ReadOnlySpan<char> text, out double ms)
    {
        var unit = SplitUnit(ref text);
        return TryScale(text, unit.IsEmpty ? 1 : MsIn(unit) is <= 1000 and var factor ? factor : null, out ms) && ms <= MostMs;
    }

    /// <summary>Reads <c>500ms</c>, <c>5s</c>, <c>5m</c>, <c>2h</c> or <c>1d</c>. The unit is required.</summary>
    public static bool TryParseDuration(ReadOnlySpan<char> text, out TimeSpan duration)
    {
        var unit = SplitUnit(ref text);
        var valid = TryScale(text, MsIn(unit), out var ms) && ms <= MostMs;
        duration = valid ? TimeSpan.FromMilliseconds(ms) : default;
        return valid;
    }

    /// <summary>Three or so digits and a unit, such as <c>9.92 Gbps</c>.</summary>
    public static string FormatRate(double mbps)
    {
        var (value, unit) = Math.Abs(mbps) switch
        {
            >= 999_500 => (mbps / 1e6, "Tbps"),
            >= 999.5 => (mbps / 1e3, "Gbps"),
            >= 0.9995 or < 5e-6 => (mbps, "Mbps"),
            _ => (mbps * 1e3, "kbps"),
        };
        var digits = Math.Abs(value) switch { >= 100 => "0", >= 10 => "0.#", _ => "0.##" };
        return $"{value.ToString(digits, CultureInfo.InvariantCulture)} {unit}";
    }

    /// <summary>Reads <c>420</c> (km), <c>420 km</c>, <c>900 m</c> or <c>260 mi</c>.</summary>
    internal static bool TryParseDistance(ReadOnlySpan<char> text, out double km)
    {
        decimal? factor = SplitUnit(ref text).ToString().ToLowerInvariant() switch
        {
            "" or "km" => 1,
            "m" => 1e-3m,
            "mi" or "mile" or "miles" => 1.609344m,
            _ => null,
        };
        return TryScale(text, factor, out km) && km <= MostKm;
    }

    private static ReadOnlySpan<char> SplitUnit(ref ReadOnlySpan<char> text)
    {
        var whole = text.Trim();
        var end = whole.LastIndexOfAnyExcept(UnitCharacters) + 1;
        text = whole[..end].TrimEnd();
        return whole[end..];
    }

    private static bool TryScale(ReadOnlySpan<char> number, decimal? factor, out double value)
    {
        if (!TryParseNumber(number, out value) || value < 0 || factor is not { } scale)
        {
            return false;
        }

        // In decimal, 1.001 Gbps is exactly 1001 Mbps. Abs turns -0 into 0.
        value = scale == 1 || value > 1e15 ? Math.Abs(value) * (double)scale : Math.Abs((double)((decimal)value * scale));
        return true;
    }

    private static decimal? MbpsIn(ReadOnlySpan<char> unit)
    {
        decimal? prefix = char.ToLowerInvariant(unit[0]) switch { 'k' => 1e-3m, 'm' => 1, 'g' => 1e3m, 't' => 1e6m, _ => null };
        var rest = prefix is null ? unit : unit[1..];
        if (rest is "B/s" or "B/sec" or "Bps" || ByteRates.GetAlternateLookup<ReadOnlySpan<char>>().Contains(rest))
        {
            return (prefix ?? 1e-6m) * 8;
        }

        var ethernet = prefix == 1e3m && rest is "E" or "e" or "bE" or "BE" or "be";
        var bits = ethernet || rest is "b" or "b/s" or "b/sec" || BitRates.GetAlternateLookup<ReadOnlySpan<char>>().Contains(rest);
        return bits ? prefix ?? 1e-6m : null;
    }

    private static decimal? MsIn(ReadOnlySpan<char> unit) => unit.ToString().ToLowerInvariant() switch
    {
        "us" or "\u00b5s" or "\u03bcs" or "usec" or "microseconds" => 1e-3m,
        "ms" or "msec" or "milliseconds" => 1,
        "s" or "sec" or "seconds" => 1000,
        "m" or "min" => 60_000,
        "h" => 3_600_000,
        "d" => 86_400_000,
        _ => null,
    };
}
