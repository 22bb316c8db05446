namespace SwanOrleans.Formats;

/// <summary>A spreadsheet runs a cell that starts as a formula does, quoted or not. An apostrophe before it makes it text.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => IsNeeded(text) ? $"'{text}" : text;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) => cell is ['\'', .. var text] && IsNeeded(text) ? text : cell;

    // A text's own apostrophe is guarded too, so that it is not taken for a guard.
    private static bool IsNeeded(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '\'', ..];
}
