using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Cluster;

[Reentrant, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class PeerGrain(IntentCache intent) : Grain, IPeerGrain
{
    public Task<long> Ping() => Task.FromResult(intent.Current.Version);

    /// <summary>Off this grain's turn, so that reading a large network holds up no ping.</summary>
    public Task Offer(IntentDocument document) => Task.Run(() => intent.Offer(document));
}
