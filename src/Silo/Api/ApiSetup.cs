using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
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
        .AddSingleton<HostShims>()
        .AddRouting()
        .AddProblemDetails()
        .AddApiDocument()
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });

    public static void MapApi(this WebApplication app)
    {
        app.UseStatusCodePages();
        app.Use(Problems.TranslateAsync);
        app.Use(app.Services.GetRequiredService<HttpGuard>().InvokeAsync);

        app.MapOpenApi().Allow(Role.Viewer);
        app.MapMetrics();
        Tagged(app, "Silo", DashboardRoutes.MapDashboard, MapProbes);

        var api = app.MapGroup("/api/v1");
        Tagged(api, "Grants", GrantRoutes.MapGrants, SiteRoutes.MapSites);
        Tagged(
            api, "Intent", NetworkRoutes.MapNetwork, ServiceRoutes.MapServices, PolicyRoutes.MapPolicy, DrainRoutes.MapDrains,
            PauseRoutes.MapPause, IntentRoutes.MapIntent);
        Tagged(api, "State", ControllerRoutes.MapController, TrafficRoutes.MapTraffic, SwitchRoutes.MapSwitches);
        Tagged(api, "Analysis", AnalysisRoutes.MapAnalysis);
        Tagged(api, "Records", EventRoutes.MapEvents, UsageRoutes.MapUsage);
        Tagged(api, "Access", TokenRoutes.MapTokens, DashboardRoutes.MapSession);
        Tagged(api, "Emulation", EmulationRoutes.MapEmulation);
    }

    private static void Tagged(IEndpointRouteBuilder parent, string tag, params Action<IEndpointRouteBuilder>[] maps)
    {
        var group = parent.MapGroup("").WithTags(tag);
        Array.ForEach(maps, map => map(group));
    }

    private static void MapProbes(IEndpointRouteBuilder app)
    {
        const string NotReady = "This silo is joining or leaving the cluster.";
        app.MapGet("/healthz", () => "ok").AllowAnyone().Named("checkAlive", "The process is alive.");
        app.MapGet("/readyz", (ClusterNode node) => node.IsReady
                ? Results.Text("ok")
                : Results.Problem(NotReady, statusCode: StatusCodes.Status503ServiceUnavailable))
            .AllowAnyone().Named("checkReady", "This silo can serve grants.")
            .Produces<string>(contentType: "text/plain").Or(StatusCodes.Status503ServiceUnavailable, NotReady);
    }
}
