using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Silo.Telemetry;

/// <summary>Sends traces, metrics and logs to an OpenTelemetry collector.</summary>
internal static class OtlpSetup
{
    private const string Protocol = "OTEL_EXPORTER_OTLP_PROTOCOL";

    public static void AddOtlp(this WebApplicationBuilder builder, Uri collector)
    {
        // The SDK reads its variables from the host's configuration, which is otherwise empty.
        var settings = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        settings[ServerOptions.OtlpVariable] = collector.AbsoluteUri;

        // The specification's default, where this SDK's is gRPC.
        settings[Protocol] = settings.GetValueOrDefault(Protocol) is [_, ..] given ? given : "http/protobuf";
        builder.Configuration.AddInMemoryCollection(settings);

        // ASP.NET Core would take a source without a key for its own, and trace every request.
        builder.Services.AddKeyedSingleton(SwanMetrics.MeterName, (_, _) => new ActivitySource(SwanMetrics.MeterName)).AddOpenTelemetry()
            .WithTracing(traces => traces.AddSource(SwanMetrics.MeterName))
            .WithLogging(configureBuilder: null, logs => logs.IncludeFormattedMessage = true)
            .UseOtlpExporter();

        // A provider's own rules hide the general ones. Below warnings, ASP.NET Core would tell of every request for a grant.
        builder.Logging
            .AddFilter<OpenTelemetryLoggerProvider>(null, LogLevel.Warning)
            .AddFilter<OpenTelemetryLoggerProvider>(nameof(SwanOrleans), LogLevel.Information)
            .AddFilter<OpenTelemetryLoggerProvider>(TelemetrySetup.RequestCategory, LogLevel.None)
            .AddFilter<OpenTelemetryLoggerProvider>(TelemetrySetup.RetryCategory, LogLevel.None);
    }
}
