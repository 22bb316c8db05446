namespace SwanOrleans.Contracts;

/// <summary>One version of all that the operator has said.</summary>
/// <param name="NetworkFile">The network as native JSON, or null if none has been given.</param>
[GenerateSerializer, Immutable, Alias("swan.intent-document")]
public sealed record IntentDocument(long Version, string? NetworkFile, ImmutableArray<Service> Services, Policy Policy)
{
    /// <summary>Oldest first. A silo of a release without drains sends none.</summary>
    [Id(0)]
    public ImmutableArray<Drain> Drains
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>Null while the controller is to run.</summary>
    [Id(1)]
    public Pause? Pause { get; init; }

    /// <summary>The latest changes that led to this version, oldest first.</summary>
    [Id(2)]
    public ImmutableArray<Change> Changes
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    public Service? FindService(string name) => Services.FirstOrDefault(service => service.Name == name);
}
