using Orleans.GrainDirectory;
using Orleans.Placement;
using Orleans.Runtime.Hosting;
using Orleans.Runtime.Placement;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Cluster;

/// <summary>
/// Grains that belong to one silo: the one that their key names or, if the key is a number, the caller's. Finding them takes no
/// directory, part of which is lost with any silo until that is evicted, and no second activation can exist.
/// </summary>
public static class SiloBound
{
    /// <summary>Such a grain needs this as its <see cref="GrainDirectoryAttribute"/>, beside <see cref="SiloBoundAttribute"/>.</summary>
    internal const string Directory = "none";

    public static ISiloBuilder AddSiloBoundGrains(this ISiloBuilder silo) =>
        silo.AddPlacementDirector<SiloBoundPlacement, Director>().AddGrainDirectory(Directory, (_, _) => new NoDirectory());

    /// <param name="silo">Its address, as <see cref="Silos"/> gives it.</param>
    public static T On<T>(this IGrainFactory grains, string silo, string name = "")
        where T : IGrainWithStringKey => grains.GetGrain<T>(CompoundKey.Join(silo, name));

    internal static (string Silo, string Name) Key(IAddressable grain) => CompoundKey.Split(grain.GetPrimaryKeyString());

    private sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
            Task.FromResult(CompoundKey.Split(target.GrainIdentity.Key.ToString()!).First is var silo && silo.Contains('@')
                ? SiloAddress.FromParsableString(silo)
                : context.LocalSilo);
    }

    private sealed class NoDirectory : IGrainDirectory
    {
        public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

        public Task<GrainAddress?> Register(GrainAddress address, GrainAddress? previousAddress) => Register(address);

        public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

        public Task Unregister(GrainAddress address) => Task.CompletedTask;

        public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
    }
}

[GenerateSerializer, Immutable, Alias("swan.silo-bound")]
internal sealed class SiloBoundPlacement : PlacementStrategy;

/// <inheritdoc cref="SiloBound"/>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloBoundAttribute() : PlacementAttribute(new SiloBoundPlacement());
