namespace SwanOrleans.Model;

public enum ElementKind
{
    Link,
    Switch,
    Site,
    Group,
}

/// <summary>Something that can fail, and what goes down with it.</summary>
/// <param name="Sites">Those of which it takes every switch.</param>
public sealed record NetworkElement(ElementKind Kind, string Name, ImmutableArray<Wire> Wires, ImmutableArray<string> Sites);
