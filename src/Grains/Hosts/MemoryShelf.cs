using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;
using Orleans.Services;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>
/// Keeps the memories of this silo's shims for their successors. Losing a silo ends more shims than its own: Orleans also ends each
/// that was listed in that silo's part of the directory.
/// </summary>
public sealed class MemoryShelf(IServiceProvider services, IClusterMembershipService membership, TimeProvider time)
    : GrainServiceClient<IMemoryService>(services)
{
    private readonly ConcurrentDictionary<string, GrantMemory> _memories = [];

    internal void Put(string shim, GrantMemory memory) => _memories[shim] = memory;

    internal PackedMemory? Find(string shim) => _memories.GetValueOrDefault(shim)?.Pack();

    internal async Task RemoveLaterAsync(string shim, GrantMemory memory, TimeSpan delay)
    {
        await Task.Delay(delay, time).ConfigureAwait(false);
        _memories.TryRemove(KeyValuePair.Create(shim, memory));
    }

    /// <summary>The newest memory of a shim on any silo that answers.</summary>
    internal async Task<PackedMemory?> RecallAsync(string shim)
    {
        var asking = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => GetGrainService(member.SiloAddress).Find(shim).WaitAsync(GrantTimes.Broker, time)).ToList();
        await ((Task)Task.WhenAll(asking)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var answers = await Task.WhenAll(asking.Where(answer => answer.IsCompletedSuccessfully));
        return answers.OfType<PackedMemory>().MinBy(packed => packed.Age);
    }
}

[GenerateSerializer, Immutable, Alias("swan.packed-memory")]
public sealed record PackedMemory(string Site, Grant Grant, TimeSpan Age);

/// <summary>A silo's <see cref="MemoryShelf"/>, as the other silos reach it.</summary>
[Alias("swan.memories")]
public interface IMemoryService : IGrainService
{
    [Alias("find")]
    Task<PackedMemory?> Find(string shim);
}

public sealed class MemoryService(GrainId id, Silo silo, ILoggerFactory logs, MemoryShelf shelf)
    : GrainService(id, silo, logs), IMemoryService
{
    public Task<PackedMemory?> Find(string shim) => Task.FromResult(shelf.Find(shim));
}
