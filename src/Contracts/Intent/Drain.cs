namespace SwanOrleans.Contracts;

public enum DrainKind
{
    Link,
    Switch,
}

/// <summary>A link or switch that traffic is to be kept off.</summary>
/// <param name="Name">Of a switch, or of either wire of a link.</param>
[GenerateSerializer, Immutable, Alias("swan.drain")]
public sealed record Drain(DrainKind Kind, string Name);
