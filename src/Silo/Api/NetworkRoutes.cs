using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class NetworkRoutes
{
    public static void MapNetwork(this IEndpointRouteBuilder api)
    {
        api.MapGet("/network", GetAsync).Allow(Role.Viewer).WithSummary("The network, with every default spelled out.");
        api.MapPut("/network", PutAsync).Allow(Role.Admin).WithMetadata(new TakesNetwork())
            .WithSummary("Replaces the network. The body is a network file of any format, in which every link states its capacity.");
    }

    private static async Task<IResult> GetAsync(IntentCache intent) => (await intent.LatestAsync()).Network is { } network
        ? Results.Text(NetworkFile.ToJson(network), "application/json")
        : Problems.Of(StatusCodes.Status404NotFound, ["No network has been given yet."]);

    private static async Task<Accepted> PutAsync(HttpRequest request, IGrainFactory grains)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return new Accepted(await grains.GetGrain<IIntentGrain>(0).SetNetwork(InputText.Decode(body.ToArray(), "network")));
    }

    private sealed record Accepted(ImmutableArray<string> Warnings);
}
