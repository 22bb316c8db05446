using System.Collections.Concurrent;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Silo.Cluster;

/// <summary>
/// Pings the other silos. Orleans' own probes need several seconds and two votes to evict one, and until then its brokers cannot
/// start elsewhere. So the holder of the lease, of which there is one, evicts a silo by itself.
/// </summary>
internal sealed partial class SiloWatch(
    Silos silos,
    Lease lease,
    IntentCache intent,
    IGrainFactory grains,
    IClusterMembershipService membership,
    NetworkEvents events,
    ServerOptions options,
    TimeProvider time,
    ILogger<SiloWatch> logger)
{
    private readonly ConcurrentDictionary<SiloId, Suspicion> _peers = [];
    private readonly Dictionary<SiloId, Task> _evictions = [];

    private FailoverOptions Failover => options.Failover;

    public bool IsAnswering(SiloId silo) => silo == silos.Self || _peers.GetValueOrDefault(silo)?.IsAnswering == true;

    public async Task PingAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(Failover.ProbeTimeout / Suspicion.PingsPerTimeout, time);
        while (await ticks.WaitForNextTickAsync(stopping))
        {
            List<SiloId> others = [.. silos.Others];
            foreach (var gone in _peers.Keys.Except(others))
            {
                _peers.TryRemove(gone, out _);
                _evictions.Remove(gone);
            }

            // A holder that is cut off must not evict the rest. Between two halves, the lease decides.
            var isOutnumbered = 2 * (1 + others.Count(IsAnswering)) < 1 + others.Count;
            foreach (var silo in others)
            {
                var suspicion = _peers.GetOrAdd(silo, _ => new Suspicion(Failover.ProbeTimeout));
                PingAsync(silo, suspicion).Ignore();
                if (suspicion.IsLost && (suspicion.WasRefused || !isOutnumbered)
                    && lease.Term is { } term && lease.EpochIn(term) is not null
                    && _evictions.GetValueOrDefault(silo)?.IsCompleted != false)
                {
                    (_evictions[silo] = EvictAsync(silo, suspicion, isOutnumbered, stopping)).Ignore();
                }
            }
        }
    }

    /// <summary>Tells this silo's controller whenever another silo stops or is evicted.</summary>
    public async Task FollowMembershipAsync(CancellationToken stopping)
    {
        events.SiloJoined(silos.Self.Name);
        var departures = new Departures(SiloAddress.FromParsableString(silos.Self.Address), events);
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stopping))
        {
            if (departures.Note(snapshot.Members.Values))
            {
                grains.On<ISiloControllerGrain>(silos.Self.Address).SiloLost().Ignore();
            }
        }
    }

    // Orleans reports a lost route as it does a closed port, so a silo that may be the one cut off looks for itself.
    private async Task EvictAsync(SiloId silo, Suspicion suspicion, bool isOutnumbered, CancellationToken stopping)
    {
        var address = SiloAddress.FromParsableString(silo.Address);
        if (!isOutnumbered || await Knock.OnAsync(address, stopping) == SocketError.ConnectionRefused)
        {
            LogEvicting(silo.Name, suspicion.Silence.TotalSeconds);
            await membership.TryKill(address);
        }
    }

    private async Task PingAsync(SiloId silo, Suspicion suspicion)
    {
        long version;
        try
        {
            suspicion.Pinged();
            version = await grains.On<IPeerGrain>(silo.Address).Ping();
            suspicion.Answered();
        }
        catch (OrleansException)
        {
            suspicion.Refused();
            return;
        }

        if (version > intent.Current.Version)
        {
            await intent.LoadAsync();
        }
    }

    [LoggerMessage(212, LogLevel.Warning, "Silo {Name} has not answered for {Seconds} s, and is evicted.")]
    private partial void LogEvicting(string name, double seconds);
}
