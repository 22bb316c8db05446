using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a pause may say.</summary>
public static class PauseRules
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
}
