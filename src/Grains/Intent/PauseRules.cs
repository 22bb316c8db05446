using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a pause may say, and what may be said during one.</summary>
internal static class PauseRules
{
    private const int LongestText = 500;

    public static IEnumerable<string> Faults(Pause pause)
    {
        if (pause.Reason is { } reason && (reason.Length > LongestText || reason.Any(char.IsControl)))
        {
            yield return $"The reason for a pause may have at most {LongestText} characters, and no control character.";
        }

        if (pause.By.Length > LongestText)
        {
            yield return $"The name of who paused may have at most {LongestText} characters.";
        }
    }

    /// <summary>Hosts take up a new class or new prefixes at once, and would have neither rate nor rules until the pause ended.</summary>
    public static IEnumerable<string> Faults(IntentDocument before, IntentDocument after)
    {
        if (before.Pause is null || after.Pause is null)
        {
            return [];
        }

        var classes =
            from old in before.Services
            join next in after.Services on old.Name equals next.Name
            where old.Class != next.Class
            select $"The class of service {Printable.Quote(old.Name)}";
        var prefixes =
            from old in before.ReadNetwork()?.Sites ?? []
            join next in after.ReadNetwork()?.Sites ?? [] on old.Name equals next.Name
            where !old.Prefixes.SequenceEqual(next.Prefixes)
            select $"The prefixes of site {Printable.Quote(old.Name)}";
        return classes.Concat(prefixes).Select(what => $"{what} cannot change during a pause. Resume first.");
    }
}
