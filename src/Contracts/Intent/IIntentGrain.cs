namespace SwanOrleans.Contracts;

/// <summary>What the operator has said. A change is stored before it is acknowledged. Its key is 0.</summary>
[Alias("swan.intent")]
public interface IIntentGrain : IGrainWithIntegerKey
{
    /// <summary>The intent, or null if it is still at <paramref name="knownVersion"/>.</summary>
    [Alias("read")]
    Task<IntentDocument?> ReadIfNewer(long knownVersion);

    /// <param name="networkFile">A network in the native format, YAML or JSON.</param>
    /// <returns>The reader's warnings, and one for each drain that ends because this network lacks what it names.</returns>
    [Alias("set-network")]
    Task<ImmutableArray<string>> SetNetwork(string networkFile);

    /// <summary>Adds or replaces all of these services, or none.</summary>
    [Alias("set-services")]
    Task SetServices(ImmutableArray<Service> services);

    [Alias("remove-service")]
    Task RemoveService(string name);

    [Alias("set-policy")]
    Task SetPolicy(Policy policy);

    /// <returns>The drain as it is stored, which for a link may be under the name of its other direction.</returns>
    [Alias("add-drain")]
    Task<Drain> AddDrain(Drain drain);

    /// <summary>Ends the drain of a link or switch of the network, if it has one.</summary>
    [Alias("remove-drain")]
    Task RemoveDrain(Drain drain);

    /// <returns>The pause in force, which is the earlier one if there was one.</returns>
    [Alias("pause")]
    Task<Pause> Pause(Pause pause);

    [Alias("unpause")]
    Task Unpause();
}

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
}
