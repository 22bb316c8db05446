namespace SwanOrleans.Grains.Intent;

/// <summary>The rule for the names of services, hosts and tokens.</summary>
public static class Names
{
    private const int MaxLength = 253;

    public static IEnumerable<string> Faults(string kind, string? name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > MaxLength || name.Any(char.IsControl))
        {
            yield return $"A {kind}'s name must have 1 to {MaxLength} characters, and no control character.";
        }
    }
}
