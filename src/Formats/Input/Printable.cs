namespace SwanOrleans.Formats;

/// <summary>Makes a user's text safe to show on a terminal or in a log.</summary>
public static class Printable
{
    private const int LongestQuote = 60;

    public static string Escape(string text) => Escape(text, char.IsControl);

    /// <summary>A value as a message shows it: escaped, in quotes, and cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> value) =>
        $"'{Escape(value.Length > LongestQuote ? $"{value[..LongestQuote]}..." : value.ToString(), IsHidden)}'";

    // With loose accents or invisible spaces, two different names would look the same.
    private static bool IsHidden(char c) => char.IsControl(c) || c is '\u00a0' or '\u200b' or '\ufeff' or (>= '\u0300' and <= '\u036f');

    private static string Escape(string text, Func<char, bool> needsEscape) =>
        text.Any(needsEscape) ? string.Concat(text.Select(c => needsEscape(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;
}
