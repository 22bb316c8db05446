namespace SwanOrleans.Contracts;

/// <summary>A grain key made of two names. No name holds a control character, so one can join them.</summary>
public static class CompoundKey
{
    private const char Separator = '\n';

    public static string Join(string first, string second) => first + Separator + second;

    public static (string First, string Second) Split(string key)
    {
        var at = key.IndexOf(Separator, StringComparison.Ordinal);
        return at < 0 ? (key, "") : (key[..at], key[(at + 1)..]);
    }
}
