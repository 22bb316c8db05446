using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>A server in front of real switches has none of these routes.</summary>
internal static class EmulationRoutes
{
    private const double LargestFactor = 100;

    public static void MapEmulation(this IEndpointRouteBuilder api)
    {
        if (api.ServiceProvider.GetService<IEmulation>() is null)
        {
            return;
        }

        const string NoLink = "The network has no such link.", NoService = "No emulated host plays such a service.";
        api.MapGet("/emulation", (IEmulation emulation) => new Disturbances(emulation.CutWires, emulation.Surges)).Allow(Role.Viewer)
            .Named("getDisturbances", "The emulated links that are cut, and the factor on each emulated service's demand.");
        api.MapPut("/emulation/cuts/{link}", Cut).Allow(Role.Admin)
            .Named("cutLink", "Cuts an emulated link in both directions.").OrNotFound(NoLink);
        api.MapDelete("/emulation/cuts/{link}", Mend).Allow(Role.Admin).Named("mendLink", "Mends an emulated link.").OrNotFound(NoLink);
        api.MapPut("/emulation/surges/{service}", SurgeAsync).Allow(Role.Admin)
            .Named("surgeService", "Multiplies an emulated service's demand.").Takes("Surge").OrNotFound(NoService);
        api.MapDelete("/emulation/surges/{service}", (RouteName service, IEmulation emulation) => Surge(service, 1, emulation))
            .Allow(Role.Admin).Named("endSurge", "Takes an emulated service back to its own demand.").OrNotFound(NoService);
    }

    private static NoContent Cut(RouteName link, IEmulation emulation, IntentCache intent) => SetCut(link, true, emulation, intent);

    private static NoContent Mend(RouteName link, IEmulation emulation, IntentCache intent) => SetCut(link, false, emulation, intent);

    private static NoContent SetCut(RouteName link, bool isCut, IEmulation emulation, IntentCache intent)
    {
        var names = (intent.Current.Network?.Wires ?? []).Select(wire => wire.Name);
        emulation.SetCut(Known("link", link, names, "name one of the network, such as a>b"), isCut);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> SurgeAsync(RouteName service, HttpRequest request, IEmulation emulation) =>
        Surge(service, await JsonFields.ReadAsync(request, ["factor"], ReadFactor), emulation);

    private static NoContent Surge(RouteName service, double factor, IEmulation emulation)
    {
        emulation.Surge(Known("service", service, emulation.Surges.Keys, "name one that emulated hosts play"), factor);
        return TypedResults.NoContent();
    }

    private static double ReadFactor(JsonFields fields)
    {
        var factor = fields.Number("factor", required: true) ?? 1;
        if (factor is not (>= 0 and <= LargestFactor))
        {
            fields.Add($"factor is {factor}. Give a number from 0 to {LargestFactor}.");
        }

        return factor;
    }

    private static string Known(string noun, RouteName name, IEnumerable<string> names, string cure) => names.Contains(name.Text)
        ? name.Text
        : throw new RefusedException(Refusal.NotFound, Spelling.Unknown(noun, name.Text, names, cure));

    internal sealed record Disturbances(ImmutableArray<string> Cuts, IReadOnlyDictionary<string, double> Surges);
}
