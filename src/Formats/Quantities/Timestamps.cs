using System.Globalization;

namespace SwanOrleans.Formats;

/// <summary>Times as people write them. One that could name two days, such as 01/02/2024, is refused.</summary>
public static class Timestamps
{
    private static readonly string[] Dates = ["yyyy-M-d", "yyyy/M/d"];
    private static readonly string[] Times = ["", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " H:mmK", " H:mm:ss.FFFFFFFK", " H:mm:ss 'UTC'"];
    private static readonly string[] Patterns = [.. Dates.SelectMany(_ => Times, string.Concat)];

    /// <summary>A time that states no offset is in UTC.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DateTimeOffset time) => TryParse(text, null, out time);

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <param name="dayFirst">What other dates have shown of the order in 01/02/2024, if anything.</param>
    internal static bool TryParse(ReadOnlySpan<char> text, bool? dayFirst, out DateTimeOffset time) =>
        TryParseIso(text, out time)
        || TryParseUnix(text.Trim(), out time)
        || (DateSpelling.Of(text)?.ToIso(dayFirst) is { } iso && TryParseIso(iso, out time));

    private static bool TryParseIso(ReadOnlySpan<char> text, out DateTimeOffset time) => DateTimeOffset.TryParseExact(
        text,
        Patterns,
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces,
        out time);

    // Seconds have had ten digits since 2001, and milliseconds thirteen. 2004030100 may be a date and an hour, so it is neither.
    private static bool TryParseUnix(ReadOnlySpan<char> text, out DateTimeOffset time)
    {
        time = default;
        var digits = text.IndexOf('.') is >= 0 and var point ? point : text.Length;
        if (digits is not (10 or 13)
            || text[0] is not ('1' or '2')
            || !decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            || (DateTime.TryParseExact(text, "yyyyMMddHH", CultureInfo.InvariantCulture, default, out var hour) && hour.Year >= 1970))
        {
            return false;
        }

        time = DateTimeOffset.UnixEpoch.AddTicks((long)(count * (digits == 10 ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond)));
        return true;
    }
}
