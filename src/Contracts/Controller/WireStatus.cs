namespace SwanOrleans.Contracts;

public enum WireState
{
    Up,
    Down,

    /// <summary>It is up, and held out of service because it keeps failing.</summary>
    Damped,

    Draining,

    /// <summary>The tables, as last read, show no tunnel on it, not even an idle one.</summary>
    Drained,
}

/// <param name="State"><see cref="WireState.Draining"/> or <see cref="WireState.Drained"/>.</param>
/// <param name="Reason">Why it is stuck, if it is.</param>
[GenerateSerializer, Immutable, Alias("swan.drain-status")]
public sealed record DrainStatus(DrainKind Kind, string Name, WireState State, string? Reason);

/// <param name="IsUp">What its ports say, whatever its state.</param>
/// <param name="DampedForSeconds">What is left of its hold, if it is held.</param>
[GenerateSerializer, Immutable, Alias("swan.wire-status")]
public sealed record WireStatus(string Name, string From, string To, WireState State, bool IsUp, double? DampedForSeconds)
{
    /// <summary>The name that it shares with its other direction.</summary>
    [Id(0)]
    public required string Cable { get; init; }

    [Id(1)]
    public required string FromSite { get; init; }

    [Id(2)]
    public required string ToSite { get; init; }

    [Id(3)]
    public required double CapacityMbps { get; init; }
}
