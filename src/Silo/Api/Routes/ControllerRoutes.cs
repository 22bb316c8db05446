using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Cluster;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class ControllerRoutes
{
    private static readonly TimeSpan WritePatience = TimeSpan.FromMilliseconds(100);

    public static void MapController(this IEndpointRouteBuilder api)
    {
        api.MapGet("/status", GetStatusAsync).Allow(Role.Viewer).Named("getStatus", "The controller, its standby and the silos.");
        api.MapGet("/plan", GetPlanAsync).Allow(Role.Viewer).Named("getPlan", "The plan in force.").Gives("Plan").OrNoPlan();
        api.MapGet("/links", (IGrainFactory grains) => grains.GetGrain<IControllerGrain>(0).Wires()).Allow(Role.Viewer)
            .Named("listLinks", "The state of each direction of each link.");
    }

    /// <summary>It comes from this silo's copy of the lease, so it waits for no other silo.</summary>
    private static async Task<Status> GetStatusAsync(Lease lease, Silos silos, SiloWatch watch, IntentCache intent, ServerOptions options)
    {
        for (var (stepped, steps) = (lease.Stepped, 0); steps < 2 && lease.IsBehind; (stepped, steps) = (lease.Stepped, steps + 1))
        {
            await stepped.WaitAsync(WritePatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var record = lease.Record;
        return new Status(
            new ActiveController(record.Holder?.Name, record.Epoch, record.IsActive && lease.IsLive ? "active" : "recovering"),
            new Standby(silos.StandbyFor(record.Holder)?.Name),
            record.Round,
            [.. silos.Active.Select(silo => new Member(silo.Name, silo.Address.Split('@')[0], watch.IsAnswering(silo)))],
            intent.Current.Pause,
            options.Control.IsShadow);
    }

    private static async Task<IResult> GetPlanAsync(IGrainFactory grains) =>
        await grains.GetGrain<IControllerGrain>(0).PlanFile() is { } file
            ? Results.Bytes(file.Value, "application/json")
            : throw RefusedException.NoPlan();

    /// <param name="Round">How many rounds have finished, across takeovers.</param>
    /// <param name="Shadow">Whether this silo is in shadow mode.</param>
    internal sealed record Status(
        ActiveController Controller, Standby Standby, long Round, ImmutableArray<Member> Silos, Pause? Pause, bool Shadow);

    internal sealed record Member(string Name, string Address, bool Answering);

    /// <param name="Epoch">It rises at each takeover.</param>
    /// <param name="State">"recovering" until it has rebuilt its view and while its lease has lapsed, and otherwise "active".</param>
    internal sealed record ActiveController(string? Silo, long Epoch, string State);

    /// <param name="Silo">Null on a server that runs alone.</param>
    internal sealed record Standby(string? Silo);
}
