using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>Tells a file with decimal commas from one with decimal points. Alone, 1,250 could be either of two numbers.</summary>
internal static partial class DecimalMark
{
    /// <summary>Whether the comma of this number cannot be one that separates thousands.</summary>
    public static bool ProvesComma(ReadOnlySpan<char> number) => UnmistakableComma().IsMatch(number);

    /// <summary>The kind as a file with decimal commas writes it. A point would separate thousands there, and is refused.</summary>
    public static ValueKind<double> WithComma(ValueKind<double> kind, int provingLine) => new(
        (text, out value) => kind.TryParse(text.Contains('.') ? [] : text.ToString().Replace(',', '.'), out value),
        $"{kind.Expected.Replace('.', ',')}, with no point, because line {provingLine} has a decimal comma");

    [GeneratedRegex("^(0,[0-9]+|[0-9]{4,},[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))($|[^0-9,.])")]
    private static partial Regex UnmistakableComma();
}
