namespace SwanOrleans.Silo.Api;

/// <summary>A key that a route's query may have.</summary>
internal abstract record QueryKey(string Name, string Meaning);

internal sealed record TextKey(string Name, string Meaning) : QueryKey(Name, Meaning);

internal sealed record TimeKey(string Name, string Meaning) : QueryKey(Name, Meaning);

internal sealed record FlagKey(string Name, string Meaning) : QueryKey(Name, Meaning);

internal sealed record CountKey(string Name, string Meaning, int Most) : QueryKey(Name, Meaning);

internal sealed record ChoiceKey(string Name, string Meaning, ImmutableArray<string> Choices) : QueryKey(Name, Meaning)
{
    public static ChoiceKey Format { get; } = new("format", "Without it, the Accept header decides.", ["json", "csv"]);
}
