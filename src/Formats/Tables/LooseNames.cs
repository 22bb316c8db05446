namespace SwanOrleans.Formats;

/// <summary>What is left of a name without the differences that typing and spreadsheets bring in.</summary>
internal static class LooseNames
{
    public static string Fold(string name) => string
        .Join(' ', name.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
        .Replace('\u2019', '\'')
        .Replace('\u2013', '-')
        .ToUpperInvariant();
}
