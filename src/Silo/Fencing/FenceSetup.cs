using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Hosts;

namespace SwanOrleans.Silo.Fencing;

internal static class FenceSetup
{
    public static ISiloBuilder UseFence(this ISiloBuilder silo, ServerOptions options)
    {
        var term = options.Storage is null ? TimeSpan.Zero : options.Failover.ProbeTimeout;
        silo.Services.AddSingleton(services => new SiloFence(term, services.GetRequiredService<TimeProvider>()));
        silo.Services.AddSingleton<MemoryShelf>();
        if (options.Storage is not null)
        {
            silo.AddGrainService<Witness>().AddGrainService<MemoryService>().Services
                .AddSingleton<Witnesses>()
                .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, FenceKeeper>();
        }

        return silo;
    }
}
