using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Telemetry;

public static class TelemetrySetup
{
    /// <summary>It tells of each try to place a grain: hundreds a second after the loss of a silo, which is logged anyway.</summary>
    public const string RetryCategory = "Polly";

    /// <summary>While this category is heard at all, every request pays for an activity and a scope.</summary>
    internal const string RequestCategory = "Microsoft.AspNetCore.Hosting.Diagnostics";

    /// <summary>These are of the whole process. The runtime's others say little, or cost something at each exception.</summary>
    private static readonly ImmutableHashSet<string> RuntimeInstruments =
    [
        "dotnet.process.cpu.time", "dotnet.process.memory.working_set", "dotnet.gc.collections", "dotnet.gc.pause.time",
        "dotnet.gc.heap.total_allocated", "dotnet.thread_pool.queue.length",
    ];

    internal static void AddTelemetry(this WebApplicationBuilder builder, ServerOptions options)
    {
        builder.Logging.AddFilter(RequestCategory, LogLevel.None);
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("swan", serviceInstanceId: options.Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(SwanMetrics.MeterName, "System.Runtime")
                .AddPrometheusExporter(scrape => (scrape.ScrapeResponseCacheDurationMilliseconds, scrape.ScopeInfoEnabled) = (0, false)));
        if (options.Otlp is { } collector)
        {
            builder.AddOtlp(collector);
        }

        // OpenTelemetry listens by name, and so would also hear every other server in the process.
        builder.Services
            .ConfigureOpenTelemetryMeterProvider((provider, metrics) =>
            {
                var own = provider.GetRequiredService<IMeterFactory>();
                metrics.AddView(instrument =>
                    instrument.Meter.Scope == own || RuntimeInstruments.Contains(instrument.Name) ? null : MetricStreamConfiguration.Drop);
            })
            .AddMetrics()
            .AddSingleton<SwanMetrics>()
            .AddSingleton<GrantMetrics>()
            .AddSingleton<RoundMetrics>()
            .AddSingleton<ControllerGauges>()
            .AddSingleton<ClusterGauges>();
    }

    /// <summary>The labels name services, so it takes a token as any other reading does.</summary>
    internal static void MapMetrics(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint().WithMetadata(new HttpMethodMetadata(["GET"])).Allow(Role.Viewer);

        // The counters that start at zero must be added to after the exporter has begun to listen.
        app.Services.GetRequiredService<MeterProvider>();
        app.Services.GetRequiredService<SwanMetrics>();
        app.Services.GetRequiredService<GrantMetrics>();
        app.Services.GetRequiredService<RoundMetrics>();
        app.Services.GetRequiredService<ControllerGauges>();
        app.Services.GetRequiredService<ClusterGauges>();
    }
}
