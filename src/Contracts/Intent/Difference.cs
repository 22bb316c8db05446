namespace SwanOrleans.Contracts;

public enum DifferenceKind
{
    Added,
    Changed,
    Removed,
}

public enum IntentPart
{
    Network,
    Site,
    Switch,
    Link,
    RiskGroup,
    Service,
    Policy,
    LinkDrain,
    SwitchDrain,
    Pause,
}

/// <summary>One way in which two intents differ.</summary>
/// <param name="Name">For the policy, a key. Null for the part as a whole.</param>
/// <param name="Detail">For people, such as <c>weight 1 to 2</c>. It may be empty.</param>
[GenerateSerializer, Immutable, Alias("swan.difference")]
public sealed record Difference(DifferenceKind Kind, IntentPart Part, string? Name, string Detail);
