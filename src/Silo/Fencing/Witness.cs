using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;
using Orleans.Services;
using SwanOrleans.Grains.Fencing;

namespace SwanOrleans.Silo.Fencing;

/// <summary>One on each silo. It is addressed by silo, so a call to it does not depend on the grain directory.</summary>
[Alias("swan.witness")]
internal interface IWitness : IGrainService
{
    /// <summary>Whether this silo still counts <paramref name="peer"/> as a member, and the highest epoch that it knows.</summary>
    [Alias("vouch")]
    Task<(bool IsMember, long Epoch)> Vouch(SiloAddress peer);
}

internal sealed class Witness(
    GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory logs, IClusterMembershipService membership, SiloFence fence)
    : GrainService(id, silo, logs), IWitness
{
    public Task<(bool IsMember, long Epoch)> Vouch(SiloAddress peer) =>
        Task.FromResult((membership.CurrentSnapshot.GetSiloStatus(peer) is not (SiloStatus.Dead or SiloStatus.None), fence.Epoch));
}

internal sealed class Witnesses(IServiceProvider services) : GrainServiceClient<IWitness>(services)
{
    public IWitness At(SiloAddress silo) => GetGrainService(silo);
}
