namespace SwanOrleans.Contracts;

public enum RoundState
{
    Running,
    Finished,

    /// <summary>Urgent news made it give way to another.</summary>
    Interrupted,

    /// <summary>It stopped short, in a safe state.</summary>
    Failed,

    /// <summary>It only looked, and left the rest to a later one.</summary>
    Deferred,
}

public enum RoundPhase
{
    Survey,
    Plan,
    Update,
    Excess,
}

/// <summary>The course of one round. Times are from its start, and what is still under way ends at <paramref name="ElapsedMs"/>.</summary>
/// <param name="Round">The number that it has, or would have if it finished.</param>
/// <param name="Hosts">When it waited for brokers and their hosts to take new rates.</param>
[GenerateSerializer, Immutable, Alias("swan.update-report")]
public sealed record UpdateReport(
    long Round,
    RoundCause Cause,
    RoundState State,
    DateTimeOffset Started,
    double ElapsedMs,
    ImmutableArray<PhaseSpan> Phases,
    ImmutableArray<WaitSpan> Hosts,
    ImmutableArray<SwitchTimeline> Switches);

[GenerateSerializer, Immutable, Alias("swan.phase-span")]
public sealed record PhaseSpan(RoundPhase Phase, double StartMs, double EndMs);

[GenerateSerializer, Immutable, Alias("swan.wait-span")]
public sealed record WaitSpan(double StartMs, double EndMs);

[GenerateSerializer, Immutable, Alias("swan.switch-timeline")]
public sealed record SwitchTimeline(string Name, ImmutableArray<BatchSpan> Batches);

/// <summary>Changes that went to a switch together, from when they were sent until its tables had been read back.</summary>
/// <param name="Added">Hops of new tunnels.</param>
/// <param name="Moved">Flows whose split or meter changes.</param>
/// <param name="Removed">Hops of old tunnels.</param>
/// <param name="Error">Why the tables did not show all of it, or null.</param>
[GenerateSerializer, Immutable, Alias("swan.batch-span")]
public sealed record BatchSpan(double StartMs, double EndMs, int Added, int Moved, int Removed, bool IsAnswered, string? Error);
