using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Model;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>What the controller is carrying, and how it got there.</summary>
internal static class TrafficRoutes
{
    private const int UsualFlows = 100;

    private static readonly TextKey Service = new("service", "Only this service's part of its flows.");
    private static readonly ChoiceKey Class = new("class", "Only this class.", [.. TrafficClasses.ByPriority.Select(one => one.Name())]);
    private static readonly TextKey Site = new("site", "Only flows from or to this site.");
    private static readonly TextKey Via = new("via", "Only flows between two neighbouring sites, given as a>b, in either direction.");
    private static readonly TextKey Search = new("search", "Only flows with this in their name, in any case.");
    private static readonly CountKey Limit = new("limit", $"At most this many, and {UsualFlows} without it.", Most: 10_000);
    private static readonly TimeKey From = new("from", "Only those since this time.");

    public static void MapTraffic(this IEndpointRouteBuilder api)
    {
        api.MapGet("/traffic", GetTrafficAsync).Allow(Role.Viewer)
            .Named("getTraffic", "Demand and carried traffic by class, link and service.").OrNoPlan();
        api.MapGet("/flows", GetFlowsAsync).Allow(Role.Viewer)
            .Named("listFlows", "Flows with their tunnels, those that fall shortest first.")
            .Reads(Service, Class, Site, Via, Search, Limit).OrNoPlan();
        api.MapGet("/rounds", GetRoundsAsync).Allow(Role.Viewer).Named("listRounds", "The latest rounds, oldest first.").Reads(From);
        api.MapGet("/update", GetUpdateAsync).Allow(Role.Viewer)
            .Named("getUpdate", "The timeline of the update in progress, or else of the last that changed a switch.")
            .OrNotFound("This controller has not yet changed any switch.");
    }

    private static async Task<TrafficReport> GetTrafficAsync(IGrainFactory grains) =>
        await grains.GetGrain<IControllerGrain>(0).Traffic() ?? throw RefusedException.NoPlan();

    private static async Task<FlowsReport> GetFlowsAsync(HttpRequest request, IGrainFactory grains)
    {
        var fields = new QueryFields(request);
        var query = new FlowQuery(
            fields.Read(Service),
            fields.Read(Class) is { } name ? Enum.Parse<TrafficClass>(name, ignoreCase: true) : null,
            fields.Read(Site),
            fields.Read(Via),
            fields.Read(Search),
            fields.Read(Limit) ?? UsualFlows);
        fields.Finish();
        return await grains.GetGrain<IControllerGrain>(0).Flows(query) ?? throw RefusedException.NoPlan();
    }

    private static Task<ImmutableArray<RoundReport>> GetRoundsAsync(HttpRequest request, IGrainFactory grains)
    {
        var fields = new QueryFields(request);
        var from = fields.Read(From) ?? DateTimeOffset.MinValue;
        fields.Finish();
        return grains.GetGrain<IControllerGrain>(0).Rounds(from);
    }

    private static async Task<UpdateReport> GetUpdateAsync(IGrainFactory grains) => await grains.GetGrain<IControllerGrain>(0).Update()
        ?? throw new RefusedException(Refusal.NotFound, "This controller has not yet changed any switch.");
}
