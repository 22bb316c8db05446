using System.Globalization;

namespace SwanOrleans.Formats;

/// <summary>Times with the year first. Other orders are refused, because 01/02/2024 names two days.</summary>
public static class Timestamps
{
    private static readonly string[] Dates = ["yyyy-M-d", "yyyy/M/d"];
    private static readonly string[] Times = ["", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " H:mmK", " H:mm:ss.FFFFFFFK", " H:mm:ss 'UTC'"];
    private static readonly string[] Patterns = [.. Dates.SelectMany(_ => Times, string.Concat)];

    /// <summary>A time that states no offset is in UTC.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DateTimeOffset time) => DateTimeOffset.TryParseExact(
        text,
        Patterns,
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces,
        out time);

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);
}
