using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Cluster;

/// <summary>Starts each call to a grain in a turn of its own, which keeps the calls in order.</summary>
/// <remarks>
/// Orleans 10.4.2 can start a new activation's first call while it holds that activation's lock, and a call within a silo
/// takes the lock of its target. Two new grains that call each other before their first await, as an agent and its switch
/// do, then block each other for good, and the silo can no longer stop. Grants are spared the turn: a new broker calls no shim.
/// </remarks>
internal sealed class YieldFirstFilter : IIncomingGrainCallFilter
{
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        if (context.TargetContext.GrainInstance is Grain and not IHostShimGrain && context.MethodName != nameof(IServiceBrokerGrain.Grant))
        {
            await Task.Yield();
        }

        await context.Invoke();
    }
}
