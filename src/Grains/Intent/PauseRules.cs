using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a pause may say.</summary>
public static class PauseRules
{
    private const int LongestReason = 500;

    public static IEnumerable<string> Faults(Pause pause)
    {
        if (pause.Reason is { } reason && (reason.Length > LongestReason || reason.Any(char.IsControl)))
        {
            yield return $"The reason for a pause may have at most {LongestReason} characters, and no control character.";
        }
    }
}
