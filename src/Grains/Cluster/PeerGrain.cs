using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Cluster;

[Reentrant, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class PeerGrain(IntentCache intent) : Grain, IPeerGrain
{
    public Task<long> Ping() => Task.FromResult(intent.Current.Version);

    public async Task CatchUp(long intentVersion) => await intent.AtLeastAsync(intentVersion);
}
