using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Telemetry;

internal static class TelemetrySetup
{
    public static IServiceCollection AddTelemetry(this IServiceCollection services)
    {
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(SwanMetrics.MeterName)
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));

        // OpenTelemetry listens by name, and so would also hear every other server in the process.
        return services
            .ConfigureOpenTelemetryMeterProvider((provider, metrics) =>
            {
                var own = provider.GetRequiredService<IMeterFactory>();
                metrics.AddView(instrument => instrument.Meter.Scope == own ? null : MetricStreamConfiguration.Drop);
            })
            .AddMetrics()
            .AddSingleton<SwanMetrics>()
            .AddSingleton<EventLog>()
            .AddSingleton<EventThrottle>()
            .AddSingleton<NetworkEvents>()
            .AddSingleton<OverAllocationAlerts>()
            .AddSingleton<UsageBook>()
            .AddSingleton<RoundHistory>()
            .AddHostedService<RecordKeeper>();
    }

    /// <summary>The labels name services, so it takes a token as any other reading does.</summary>
    public static void MapMetrics(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint().WithMetadata(new HttpMethodMetadata(["GET"])).Allow(Role.Viewer);

        // The counters that start at zero must be added to after the exporter has begun to listen.
        app.Services.GetRequiredService<MeterProvider>();
        app.Services.GetRequiredService<SwanMetrics>();
    }
}
