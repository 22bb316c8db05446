namespace SwanOrleans.Contracts;

/// <summary>Who asks for a change of intent, and on what terms. Tags are written as HTTP's entity tags are, with their quotes.</summary>
[GenerateSerializer, Immutable, Alias("swan.edit")]
public sealed record Edit(Author By)
{
    /// <summary>Stands for every tag.</summary>
    public const string Any = "*";

    /// <summary>What is changed must have one of these tags. Null sets no such condition.</summary>
    [Id(0)]
    public ImmutableArray<string>? IfMatch { get; init; }

    /// <summary>What is changed must have none of these tags.</summary>
    [Id(1)]
    public ImmutableArray<string> IfNoneMatch { get; init; } = [];

    /// <summary>Finds the outcome, and stores nothing.</summary>
    [Id(2)]
    public bool IsDryRun { get; init; }
}

/// <param name="After">After a dry run, what would have been stored.</param>
/// <param name="Differences">None if the edit altered nothing.</param>
[GenerateSerializer, Immutable, Alias("swan.edit-outcome")]
public sealed record EditOutcome(
    IntentDocument Before, IntentDocument After, ImmutableArray<Difference> Differences, ImmutableArray<string> Warnings);
