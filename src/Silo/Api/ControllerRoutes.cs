using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Api;

internal static class ControllerRoutes
{
    public static void MapController(this IEndpointRouteBuilder api)
    {
        api.MapGet("/status", GetStatusAsync).WithSummary("The controller, and how many rounds it has finished.");
        api.MapGet("/plan", GetPlanAsync).WithSummary("The plan in force.");
    }

    private static async Task<Status> GetStatusAsync(IGrainFactory grains)
    {
        var status = await grains.GetGrain<IControllerGrain>(0).Status();
        return new Status(
            new ActiveController(status.Silo, status.Epoch, status.IsActive ? "active" : "recovering"), new Standby(null), status.Round);
    }

    private static async Task<IResult> GetPlanAsync(IGrainFactory grains) =>
        await grains.GetGrain<IControllerGrain>(0).PlanFile() is { } file
            ? Results.Bytes(file.Value, "application/json")
            : Problems.Of(StatusCodes.Status404NotFound, ["No round has finished yet, so there is no plan."]);

    private sealed record Status(ActiveController Controller, Standby Standby, long Round);

    private sealed record ActiveController(string Silo, long Epoch, string State);

    /// <param name="Silo">Null on a server that runs alone.</param>
    private sealed record Standby(string? Silo);
}
