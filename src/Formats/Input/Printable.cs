namespace SwanOrleans.Formats;

/// <summary>Makes a user's text safe to show on a terminal or in a log.</summary>
public static class Printable
{
    private const int LongestQuote = 60;

    public static string Escape(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    /// <summary>A value as a message shows it: escaped, in quotes, and cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> value) =>
        $"'{Escape(value.Length > LongestQuote ? $"{value[..LongestQuote]}..." : value.ToString())}'";
}
