using Microsoft.Extensions.Logging;
using Orleans.Services;

namespace SwanOrleans.Grains.Hosts;

/// <summary>A silo's <see cref="MemoryShelf"/>, as the other silos reach it.</summary>
[Alias("swan.memories")]
public interface IMemoryService : IGrainService
{
    [Alias("find")]
    Task<PackedMemory?> Find(string service, string host);
}

public sealed class MemoryService(GrainId id, Silo silo, ILoggerFactory logs, MemoryShelf shelf)
    : GrainService(id, silo, logs), IMemoryService
{
    public Task<PackedMemory?> Find(string service, string host) => Task.FromResult(shelf.Find(service, host));
}
