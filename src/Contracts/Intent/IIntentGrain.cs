namespace SwanOrleans.Contracts;

/// <summary>
/// What the operator has said. A change is stored, together with its record, before it is acknowledged. Without an <see cref="Edit"/>
/// it is the server's own, and has no condition. Its key is 0.
/// </summary>
[Alias("swan.intent")]
public interface IIntentGrain : IGrainWithIntegerKey
{
    /// <summary>The intent, or null if it is still at <paramref name="knownVersion"/>.</summary>
    [Alias("read")]
    Task<IntentDocument?> ReadIfNewer(long knownVersion);

    /// <param name="networkFile">A network in any format that is read.</param>
    [Alias("set-network")]
    Task<EditOutcome> SetNetwork(string networkFile, Edit? edit = null);

    /// <summary>Adds or replaces all of these services, or none. A condition is on the service if there is just one.</summary>
    [Alias("set-services")]
    Task<EditOutcome> SetServices(ImmutableArray<Service> services, Edit? edit = null);

    [Alias("remove-service")]
    Task RemoveService(string name, Edit? edit = null);

    [Alias("set-policy")]
    Task<EditOutcome> SetPolicy(Policy policy, Edit? edit = null);

    /// <returns>The drain as it is stored, which for a link may be under the name of its other direction.</returns>
    [Alias("add-drain")]
    Task<Drain> AddDrain(Drain drain, Edit? edit = null);

    /// <summary>Ends the drain of a link or switch of the network, if it has one.</summary>
    [Alias("remove-drain")]
    Task RemoveDrain(Drain drain, Edit? edit = null);

    /// <returns>The pause in force, which is the earlier one if there was one.</returns>
    [Alias("pause")]
    Task<Pause> Pause(Pause pause, Edit? edit = null);

    [Alias("unpause")]
    Task Unpause(Edit? edit = null);

    /// <summary>Replaces the whole intent, so what the file leaves out is removed.</summary>
    [Alias("import")]
    Task<EditOutcome> Import(string intentFile, Edit edit);

    /// <summary>Lays a file over the intent, so what it leaves out stays.</summary>
    [Alias("apply")]
    Task<EditOutcome> Apply(string intentFile, Edit edit);
}
