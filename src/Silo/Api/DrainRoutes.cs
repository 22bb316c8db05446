using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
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
        api.MapPut("/drains/links/{link}", (RouteName link, Editor editor) => PutAsync(DrainKind.Link, link, editor))
            .Allow(Role.Admin).WithSummary("Moves traffic off both directions of a link, and keeps it off.");
        api.MapDelete("/drains/links/{link}", (RouteName link, Editor editor) => DeleteAsync(DrainKind.Link, link, editor))
            .Allow(Role.Admin).WithSummary("Puts a link back in service.");
        api.MapPut("/drains/switches/{switch}", (RouteName @switch, Editor editor) => PutAsync(DrainKind.Switch, @switch, editor))
            .Allow(Role.Admin).WithSummary("Moves traffic off a switch, and keeps it off.");
        api.MapDelete("/drains/switches/{switch}", (RouteName @switch, Editor editor) => DeleteAsync(DrainKind.Switch, @switch, editor))
            .Allow(Role.Admin).WithSummary("Puts a switch back in service.");
    }

    private static Task<Drain> PutAsync(DrainKind kind, RouteName name, Editor editor) =>
        editor.Intent.AddDrain(new(kind, name.Text), editor.Edit);

    private static async Task<NoContent> DeleteAsync(DrainKind kind, RouteName name, Editor editor)
    {
        await editor.Intent.RemoveDrain(new(kind, name.Text), editor.Edit);
        return TypedResults.NoContent();
    }
}
