using System.Globalization;
using SwanOrleans.Contracts;

namespace SwanOrleans.Cli.Output;

/// <summary>How commands put values into words.</summary>
internal static class Wording
{
    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Word(Enum value) => $"{value}".ToLowerInvariant();

    public static string Of(Pause pause) => $"by {pause.By} since {Time(pause.Since)}{(pause.Reason is [_, ..] why ? $" ({why})" : "")}";
}
