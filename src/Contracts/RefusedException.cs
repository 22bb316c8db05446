namespace SwanOrleans.Contracts;

public enum Refusal
{
    /// <summary>The request is wrong, and would be so again.</summary>
    Invalid,

    /// <summary>It names a service, link or switch that does not exist.</summary>
    NotFound,

    /// <summary>A later command has overtaken it.</summary>
    Stale,

    /// <summary>It cannot be served at the moment, and may be tried again.</summary>
    Unavailable,

    /// <summary>A switch needs another master, and so the controller a new epoch.</summary>
    Moved,

    /// <summary>The caller has no valid token, or one that does not allow this.</summary>
    Denied,

    /// <summary>What it would change is not as its sender last saw it.</summary>
    Conflict,
}

/// <summary>A request was refused, and changed nothing.</summary>
[GenerateSerializer, Alias("swan.refused")]
public sealed class RefusedException(Refusal reason, params ImmutableArray<string> faults) : Exception(string.Join(' ', faults))
{
    [Id(0)]
    public Refusal Reason { get; } = reason;

    /// <summary>Every fault that was found, a sentence each.</summary>
    [Id(1)]
    public ImmutableArray<string> Faults { get; } = faults;

    public static RefusedException NoPlan() => new(Refusal.NotFound, "No round has finished yet, so there is no plan.");

    public static RefusedException TooManyHosts(int most) =>
        new(Refusal.Invalid, $"A service may have at most {most} hosts at a site. Raise --max-hosts.");

    public static RefusedException NoService(string name) => new(Refusal.NotFound, $"There is no service '{name}'.");
}
