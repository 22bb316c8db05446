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
        const string NoLink = "The network has no such link.", NoSwitch = "The network has no such switch.";
        api.MapGet("/drains", (IGrainFactory grains) => grains.GetGrain<IControllerGrain>(0).Drains()).Allow(Role.Viewer)
            .Named("listDrains", "How far each drain has got.");
        api.MapPut("/drains/links/{link}", (RouteName link, Editor editor) => PutAsync(DrainKind.Link, link, editor))
            .Allow(Role.Admin).Named("drainLink", "Moves traffic off both directions of a link, and keeps it off.").OrNotFound(NoLink);
        api.MapDelete("/drains/links/{link}", (RouteName link, Editor editor) => DeleteAsync(DrainKind.Link, link, editor))
            .Allow(Role.Admin).Named("undrainLink", "Puts a link back in service.").OrNotFound(NoLink);
        api.MapPut("/drains/switches/{switch}", (RouteName @switch, Editor editor) => PutAsync(DrainKind.Switch, @switch, editor))
            .Allow(Role.Admin).Named("drainSwitch", "Moves traffic off a switch, and keeps it off.").OrNotFound(NoSwitch);
        api.MapDelete("/drains/switches/{switch}", (RouteName @switch, Editor editor) => DeleteAsync(DrainKind.Switch, @switch, editor))
            .Allow(Role.Admin).Named("undrainSwitch", "Puts a switch back in service.").OrNotFound(NoSwitch);
    }

    private static Task<Drain> PutAsync(DrainKind kind, RouteName name, Editor editor) =>
        editor.Intent.AddDrain(new(kind, name.Text), editor.Edit);

    private static async Task<NoContent> DeleteAsync(DrainKind kind, RouteName name, Editor editor)
    {
        await editor.Intent.RemoveDrain(new(kind, name.Text), editor.Edit);
        return TypedResults.NoContent();
    }
}
