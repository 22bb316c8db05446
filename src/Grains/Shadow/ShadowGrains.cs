using Orleans.Configuration;
using SwanOrleans.Grains.Agents;
using SwanOrleans.Grains.Brokers;

namespace SwanOrleans.Grains.Shadow;

/// <summary>
/// The controller acts only through agents and brokers. A shadow silo hosts stand-ins for both, and not the real ones, so the same
/// rounds run and nothing comes of them.
/// </summary>
public static class ShadowGrains
{
    private static readonly Type[] Real = [typeof(NetworkAgentGrain), typeof(ServiceBrokerGrain)];
    private static readonly Type[] StandIns = [typeof(ShadowAgentGrain), typeof(ShadowBrokerGrain)];

    public static void Choose(GrainTypeOptions hosted, bool isShadow) => hosted.Classes.ExceptWith(isShadow ? Real : StandIns);
}
