namespace SwanOrleans.Formats;

/// <summary>What is left of a name without the differences that typing and spreadsheets bring in.</summary>
internal static class LooseNames
{
    public static string Fold(string name) => string
        .Join(' ', string.Concat(name.Select(Narrow)).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
        .Replace('\u2019', '\'')
        .Replace('\u2013', '-')
        .ToUpperInvariant();

    // East Asian keyboards type ASCII in its full-width forms.
    private static char Narrow(char c) => c is >= '\uff01' and <= '\uff5e' ? (char)(c - '\uff01' + '!') : c;
}
