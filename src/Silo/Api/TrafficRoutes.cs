using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>What the controller is carrying, and how it got there.</summary>
internal static class TrafficRoutes
{
    private const int UsualFlows = 100;
    private const int MostFlows = 10_000;

    public static void MapTraffic(this IEndpointRouteBuilder api)
    {
        api.MapGet("/traffic", GetTrafficAsync).Allow(Role.Viewer).WithSummary("Demand and carried traffic by class, link and service.");
        api.MapGet("/flows", GetFlowsAsync).Allow(Role.Viewer).WithSummary("Flows with their tunnels, those that fall shortest first.");
        api.MapGet("/rounds", GetRoundsAsync).Allow(Role.Viewer).WithSummary("The latest rounds, oldest first.");
        api.MapGet("/update", GetUpdateAsync).Allow(Role.Viewer)
            .WithSummary("The timeline of the update in progress, or else of the last that changed a switch.");
    }

    private static async Task<TrafficReport> GetTrafficAsync(IGrainFactory grains) =>
        await grains.GetGrain<IControllerGrain>(0).Traffic() ?? throw RefusedException.NoPlan();

    private static async Task<FlowsReport> GetFlowsAsync(HttpRequest request, IGrainFactory grains)
    {
        var fields = new QueryFields(request.Query);
        var query = new FlowQuery(
            fields.Text("service"),
            ReadClass(fields),
            fields.Text("site"),
            fields.Text("via"),
            fields.Text("search"),
            fields.Count("limit", MostFlows) ?? UsualFlows);
        fields.Finish();
        return await grains.GetGrain<IControllerGrain>(0).Flows(query) ?? throw RefusedException.NoPlan();
    }

    private static Task<ImmutableArray<RoundReport>> GetRoundsAsync(HttpRequest request, IGrainFactory grains)
    {
        var fields = new QueryFields(request.Query);
        var from = fields.Time("from") ?? DateTimeOffset.MinValue;
        fields.Finish();
        return grains.GetGrain<IControllerGrain>(0).Rounds(from);
    }

    private static async Task<UpdateReport> GetUpdateAsync(IGrainFactory grains) => await grains.GetGrain<IControllerGrain>(0).Update()
        ?? throw new RefusedException(Refusal.NotFound, "This controller has not yet changed any switch.");

    private static TrafficClass? ReadClass(QueryFields fields)
    {
        if (fields.Text("class") is not { } text)
        {
            return null;
        }

        if (!TrafficClasses.TryParse(text, out var trafficClass))
        {
            fields.Add($"class is {Printable.Quote(text)}. Give interactive, elastic or background.");
        }

        return trafficClass;
    }
}
