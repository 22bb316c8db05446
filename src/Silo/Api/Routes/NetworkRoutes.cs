using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class NetworkRoutes
{
    public static void MapNetwork(this IEndpointRouteBuilder api)
    {
        api.MapGet("/network", GetAsync).Allow(Role.Viewer).Named("getNetwork", "The network, with every default spelled out.")
            .Gives("Network").GivesETag().OrNotFound("No network has been given yet.");
        api.MapPut("/network", PutAsync).Allow(Role.Admin).WithMetadata(new TakesNetwork())
            .Named("setNetwork", "Replaces the network.").Takes("Network").GivesETag();
    }

    private static async Task<ContentHttpResult> GetAsync(HttpResponse response, IntentCache intent)
    {
        var file = (await intent.LatestAsync()).Document.NetworkFile
            ?? throw new RefusedException(Refusal.NotFound, "No network has been given yet.");
        response.Headers.ETag = IntentTags.OfNetwork(file);
        return TypedResults.Text(file, "application/json");
    }

    private static async Task<NetworkAccepted> PutAsync(HttpContext http, Editor editor)
    {
        var outcome = await editor.Intent.SetNetwork(await http.Request.ReadTextAsync("network"), editor.Edit);
        http.Response.Headers.ETag = IntentTags.OfNetwork(outcome.After.NetworkFile!);
        return new NetworkAccepted(outcome.Warnings);
    }

    internal sealed record NetworkAccepted(ImmutableArray<string> Warnings);
}
