using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Silo.Cluster;
using SwanOrleans.Silo.Dashboard;
using SwanOrleans.Silo.Security;
using SwanOrleans.Silo.Telemetry;

namespace SwanOrleans.Silo.Api;

internal static class ApiSetup
{
    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddSingleton<AnalysisDesk>()
        .AddRouting()
        .AddProblemDetails()
        .AddOpenApi()
        .ConfigureHttpJsonOptions(json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase)));

    public static void MapApi(this WebApplication app)
    {
        app.UseStatusCodePages();
        app.Use(Problems.TranslateAsync);
        app.Use(app.Services.GetRequiredService<HttpGuard>().InvokeAsync);

        app.MapOpenApi().Allow(Role.Viewer);
        app.MapDashboard();
        app.MapMetrics();
        app.MapGet("/healthz", () => "ok").AllowAnyone().WithSummary("The process is alive.");
        app.MapGet("/readyz", (ClusterNode node) => node.IsReady
            ? Results.Text("ok")
            : Results.Problem("This silo is joining or leaving the cluster.", statusCode: StatusCodes.Status503ServiceUnavailable))
            .AllowAnyone().WithSummary("This silo can serve grants.");

        var api = app.MapGroup("/api/v1");
        api.MapController();
        api.MapTraffic();
        api.MapAnalysis();
        api.MapNetwork();
        api.MapSwitches();
        api.MapDrains();
        api.MapServices();
        api.MapSites();
        api.MapPolicy();
        api.MapPause();
        api.MapIntent();
        api.MapEvents();
        api.MapUsage();
        api.MapTokens();
        api.MapSession();
        api.MapEmulation();
        api.MapGroup("").Allow(Role.Host).MapGrants();
    }
}
