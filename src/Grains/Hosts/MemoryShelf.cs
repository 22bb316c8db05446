using System.Collections.Concurrent;
using Microsoft.Extensions.Options;
using Orleans.Runtime.Services;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>
/// The last grant of each host whose shim or broker is on this silo. It is kept apart from both, since the loss of a silo also ends
/// grains on the others: those that were listed in its part of Orleans' directory.
/// </summary>
public sealed class MemoryShelf : GrainServiceClient<IMemoryService>, IDisposable
{
    private readonly ConcurrentDictionary<(string Service, string Host), GrantMemory> _memories = [];
    private readonly IClusterMembershipService _membership;
    private readonly TimeSpan _lifetime;
    private readonly TimeProvider _time;
    private readonly ITimer _sweeping;

    public MemoryShelf(IServiceProvider services, IClusterMembershipService membership, IOptions<ControlOptions> options, TimeProvider time)
        : base(services)
    {
        (_membership, _lifetime, _time) = (membership, options.Value.GrantLifetime, time);
        _sweeping = time.CreateTimer(_ => Sweep(), null, _lifetime, _lifetime);
    }

    public void Dispose() => _sweeping.Dispose();

    internal void Keep(string service, string host, string site, Grant grant, long askedAt) =>
        _memories.GetOrAdd((service, host), static (_, shelf) => new(shelf._lifetime, shelf._time), this).Keep(site, grant, askedAt);

    internal PackedMemory? Find(string service, string host) => _memories.GetValueOrDefault((service, host))?.Pack();

    /// <summary>The newest memory of a host on any silo that answers.</summary>
    internal async Task<PackedMemory?> RecallAsync(string service, string host)
    {
        var asking = _membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => GetGrainService(member.SiloAddress).Find(service, host).WaitAsync(GrantTimes.Broker / 2, _time)).ToList();
        await Task.WhenAll(asking).Quietly();
        var answers = await Task.WhenAll(asking.Where(answer => answer.IsCompletedSuccessfully));
        return answers.OfType<PackedMemory>().MinBy(packed => packed.Age);
    }

    private void Sweep()
    {
        foreach (var stale in _memories.Where(row => row.Value.IsStale))
        {
            _memories.TryRemove(stale);
        }
    }
}

[GenerateSerializer, Immutable, Alias("swan.packed-memory")]
public sealed record PackedMemory(string Site, Grant Grant, TimeSpan Age);
