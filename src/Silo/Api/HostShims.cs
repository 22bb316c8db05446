using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Api;

/// <summary>Finds a host's grain. Asked by its interface, Orleans would read that type's attributes anew for every request.</summary>
internal sealed class HostShims(IGrainFactory grains)
{
    private readonly GrainReference _sample = (GrainReference)grains.GetGrain<IHostShimGrain>("sample");

    public IHostShimGrain Of(string service, string host) =>
        (IHostShimGrain)grains.GetGrain(GrainId.Create(_sample.GrainId.Type, CompoundKey.Join(service, host)), _sample.InterfaceType);
}
