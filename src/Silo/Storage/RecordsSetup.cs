using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Usage;

namespace SwanOrleans.Silo.Storage;

internal static class RecordsSetup
{
    /// <summary>Events, usage and the history of rounds.</summary>
    public static IServiceCollection AddRecords(this IServiceCollection services) => services
        .AddSingleton<EventLog>()
        .AddSingleton<EventThrottle>()
        .AddSingleton<NetworkEvents>()
        .AddSingleton<OverAllocationAlerts>()
        .AddSingleton<UsageBook>()
        .AddSingleton<RoundHistory>()
        .AddHostedService<RecordKeeper>();
}
