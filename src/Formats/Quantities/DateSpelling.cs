using System.Globalization;
using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>A date and time, taken apart. The framework's own lenient parser would guess a missing year and the order of 01/02.</summary>
internal sealed partial class DateSpelling(Match match)
{
    private const int Longest = 64;

    private const string Pattern = """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
        | (?<first>[0-9]{1,2}) (?<mark>[-/.])\s? (?<second>[0-9]{1,2}) \k<mark>\s? (?<year>[0-9]{4})
        | (?<day>[0-9]{1,2})(st|nd|rd|th|\.)? [-/\s]? (?<name>[a-z]{3,9})\.?,? [-/\s]? (?<year>[0-9]{4})
        | (?<name>[a-z]{3,9})\.? \s+ (?<day>[0-9]{1,2})(st|nd|rd|th)? (,\s*|\s+) (?<year>[0-9]{4})
        | (?<year>(19|20)[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
          ([-_t\s]? (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<seconds>[0-9]{2})?)?
        )
        (?(hour)|(
          (t|,?\s+(at\s+)?) (?<hour>[0-9]{1,2}) (:(?<minute>[0-9]{2}) (:(?<seconds>[0-9]{2}) (\.(?<fraction>[0-9]{1,7})[0-9]*)?)?)?
          (\s*(?<half>[ap])\.?m\.?)?
        )?)
        (?(hour)\s*(z|(utc|gmt)?((?<shift>[-+][0-9]{1,2})(:?(?<shiftMinutes>[0-9]{2}))?)?))$
        """;

    /// <summary>Whether it begins with two numbers, either of which might be the month.</summary>
    public bool NeedsOrder => Has("first");

    /// <summary>The order, where only one of the two numbers can be a month.</summary>
    public bool? ShowsDayFirst => (Number("first") > 12, Number("second") > 12) switch
    {
        (true, false) => true,
        (false, true) => false,
        _ => null,
    };

    public static DateSpelling? Of(ReadOnlySpan<char> text) =>
        text.Length <= Longest && Spelled().Match(text.Trim().ToString()) is { Success: true } match ? new DateSpelling(match) : null;

    /// <summary>Null where the text does not say enough. Whether there is such a day is left to the caller.</summary>
    public string? ToIso(bool? dayFirst)
    {
        var (first, second) = (Number("first"), Number("second"));

        // Wherever dates have dots, the day comes first.
        dayFirst ??= ShowsDayFirst ?? (first == second || Text("mark") == "." ? true : null);
        var (month, day) = !NeedsOrder ? (Has("name") ? MonthNamed(Text("name")) : Number("month"), Number("day"))
            : dayFirst == true ? (second, first)
            : (first, second);
        var hour = Number("hour");
        if (dayFirst is null || (Has("half") ? hour is 0 or > 12 : Has("hour") && !Has("minute")))
        {
            return null;
        }

        hour = Has("half") ? (hour % 12) + (Text("half") is "p" or "P" ? 12 : 0) : hour;
        var shift = $"{(Text("shift") is ['-', ..] ? '-' : '+')}{Math.Abs(Number("shift")):00}:{Number("shiftMinutes"):00}";
        var seconds = $"{Number("seconds"):00}.{Text("fraction").PadRight(1, '0')}";
        return $"{Text("year")}-{month}-{day}T{hour}:{Number("minute"):00}:{seconds}{shift}";
    }

    private static int MonthNamed(string name) =>
        Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        + 1;

    [GeneratedRegex(Pattern, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelled();

    private bool Has(string part) => match.Groups[part].Success;

    private string Text(string part) => match.Groups[part].Value;

    private int Number(string part) => Has(part) ? int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;
}
