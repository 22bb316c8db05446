using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;
using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Security;

/// <summary>Orleans starts a grain before any filter sees the call, and a controller that has started acts. So this comes first.</summary>
internal sealed class ActivationGuard(ClusterKey key, IServiceProvider services) : IConfigureGrainContextProvider, IConfigureGrainContext
{
    public bool TryGetConfigurator(
        GrainType grainType, GrainProperties properties, [NotNullWhen(true)] out IConfigureGrainContext? configurator)
    {
        // A pool of stateless workers has no lifecycle. The filter still refuses the call.
        configurator = this;
        return properties.Properties.GetValueOrDefault(WellKnownGrainTypeProperties.PlacementStrategy) != "StatelessWorkerPlacement";
    }

    public void Configure(IGrainContext context) =>
        context.ObservableLifecycle.Subscribe(nameof(ActivationGuard), GrainLifecycleStage.First, _ =>
            context.GrainInstance is IHostShimGrain || key.IsPresent || services.GetRequiredService<TokenCache>().IsOpen
                ? Task.CompletedTask
                : throw GrainGuard.SilosOnly());
}
