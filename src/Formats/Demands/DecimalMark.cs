using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>Tells a file with decimal commas from one with decimal points. Alone, 1,250 could be either of two numbers.</summary>
internal static partial class DecimalMark
{
    /// <summary>Whether the number has <paramref name="mark"/> in a place where it cannot separate thousands.</summary>
    public static bool Proves(ReadOnlySpan<char> number, char mark) =>
        number.Count(mark) == 1 && Marked().IsMatch(number) && !Grouped().IsMatch(number);

    /// <summary>The kind as a file with decimal commas writes it. A point would separate thousands there, and is refused.</summary>
    public static ValueKind<double> WithComma(ValueKind<double> kind, int provingLine) => new(
        (text, out value) => kind.TryParse(text.Contains('.') ? [] : text.ToString().Replace(',', '.'), out value),
        $"{kind.Expected.Replace('.', ',')}, with no point, because line {provingLine} has a decimal comma");

    /// <summary>The kind in a file whose mark nothing proves.</summary>
    public static ValueKind<double> Unproven(ValueKind<double> kind) => new(
        (text, out value) => kind.TryParse(Grouped().IsMatch(text) ? [] : text, out value),
        $"{kind.Expected}, with no thousands separator; three decimals look like one, so add a fourth");

    [GeneratedRegex("^[0-9]*[.,][0-9]+($|[^0-9,.])")]
    private static partial Regex Marked();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}($|[^0-9])")]
    private static partial Regex Grouped();
}
