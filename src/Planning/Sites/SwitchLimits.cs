namespace SwanOrleans.Planning.Sites;

/// <summary>Switches, by name, that can do only part of their job although their wires are up.</summary>
public sealed record SwitchLimits
{
    /// <summary>Those whose host port is down. Tunnels may cross them, and neither start nor end there.</summary>
    public ImmutableHashSet<string> Detached { get; init; } = [];

    /// <summary>Those at which tunnels may start and end, and which none may cross.</summary>
    public ImmutableHashSet<string> EndsOnly { get; init; } = [];
}
