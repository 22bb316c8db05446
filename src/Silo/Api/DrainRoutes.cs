using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class DrainRoutes
{
    public static void MapDrains(this IEndpointRouteBuilder api)
    {
        api.MapGet("/links", (IGrainFactory grains) => grains.GetGrain<IControllerGrain>(0).Wires())
            .Allow(Role.Viewer).WithSummary("The state of each direction of each link.");
        api.MapGet("/drains", (IGrainFactory grains) => grains.GetGrain<IControllerGrain>(0).Drains())
            .Allow(Role.Viewer).WithSummary("How far each drain has got.");
        api.MapPut("/drains/links/{link}", (RouteName link, IGrainFactory grains) => PutAsync(DrainKind.Link, link, grains))
            .Allow(Role.Admin).WithSummary("Moves traffic off both directions of a link, and keeps it off.");
        api.MapDelete("/drains/links/{link}", (RouteName link, IGrainFactory grains) => DeleteAsync(DrainKind.Link, link, grains))
            .Allow(Role.Admin).WithSummary("Puts a link back in service.");
        api.MapPut("/drains/switches/{switch}", (RouteName @switch, IGrainFactory grains) => PutAsync(DrainKind.Switch, @switch, grains))
            .Allow(Role.Admin).WithSummary("Moves traffic off a switch, and keeps it off.");
        api.MapDelete(
                "/drains/switches/{switch}", (RouteName @switch, IGrainFactory grains) => DeleteAsync(DrainKind.Switch, @switch, grains))
            .Allow(Role.Admin).WithSummary("Puts a switch back in service.");
    }

    private static Task<Drain> PutAsync(DrainKind kind, RouteName name, IGrainFactory grains) =>
        grains.GetGrain<IIntentGrain>(0).AddDrain(new(kind, name.Text));

    private static async Task<IResult> DeleteAsync(DrainKind kind, RouteName name, IGrainFactory grains)
    {
        await grains.GetGrain<IIntentGrain>(0).RemoveDrain(new(kind, name.Text));
        return Results.NoContent();
    }
}
