using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class SwitchRoutes
{
    public static void MapSwitches(this IEndpointRouteBuilder api)
    {
        api.MapGet("/switches", ListAsync).Allow(Role.Viewer)
            .Named("listSwitches", "Each switch, whether it is connected, and any miswired port.");
        api.MapGet("/switches/{switch}", GetAsync).Allow(Role.Viewer)
            .Named("getSwitch", "A switch's ports, tunnels and meters, with counters.").OrNotFound("The network has no such switch.");
    }

    private static async Task<SwitchSummary[]> ListAsync(IntentCache intent, Lease lease, Silos silos, IGrainFactory grains) =>
        await Task.WhenAll(((await intent.LatestAsync()).Network?.Switches ?? []).Select(async device =>
        {
            var faults = await AskAsync(device.Name, lease, silos, grains, grain => grain.WiringFaults());
            return new SwitchSummary(device.Name, faults is not null, faults ?? []);
        }));

    private static async Task<SwitchState> GetAsync(RouteName @switch, IntentCache intent, Lease lease, Silos silos, IGrainFactory grains)
    {
        var names = ((await intent.LatestAsync()).Network?.Switches ?? []).Select(device => device.Name).ToList();
        return !names.Contains(@switch.Text)
            ? throw new RefusedException(Refusal.NotFound, Spelling.Unknown("switch", @switch.Text, names, "name one of the network"))
            : await AskAsync(@switch.Text, lease, silos, grains, grain => grain.Inspect())
                ?? throw new RefusedException(Refusal.Unavailable, $"Switch {@switch.Text} is out of reach.");
    }

    /// <summary>The controller's silo is asked first: only a switch's master listens for its neighbours, and that is usually it.</summary>
    private static async Task<T?> AskAsync<T>(string name, Lease lease, Silos silos, IGrainFactory grains, Func<ISwitchGrain, Task<T?>> ask)
        where T : class
    {
        foreach (var silo in silos.Active.OrderBy(silo => silo != lease.Record.Holder))
        {
            if (await ask(grains.On<ISwitchGrain>(silo.Address, name)) is { } answer)
            {
                return answer;
            }
        }

        return null;
    }

    internal sealed record SwitchSummary(string Name, bool Connected, string[] Faults);
}
