using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class ServiceRoutes
{
    public static void MapServices(this IEndpointRouteBuilder api)
    {
        const string NoService = "There is no such service.";
        api.MapGet("/services", ListAsync).Allow(Role.Viewer).Named("listServices", "Every service, by name.");
        api.MapGet("/services/{service}", GetAsync).Allow(Role.Viewer)
            .Named("getService", "One service.").GivesETag().OrNotFound(NoService);
        api.MapPut("/services/{service}", PutAsync).Allow(Role.Admin)
            .Named("setService", "Adds a service, or replaces it.").Takes("ServiceDefinition").GivesETag();
        api.MapDelete("/services/{service}", DeleteAsync).Allow(Role.Admin)
            .Named("removeService", "Removes a service. Its grants run out.").OrNotFound(NoService);
    }

    private static async Task<IEnumerable<Service>> ListAsync(IntentCache intent) =>
        (await intent.LatestAsync()).Services.Values.OrderBy(service => service.Name, StringComparer.Ordinal);

    private static async Task<Service> GetAsync(RouteName service, HttpResponse response, IntentCache intent)
    {
        var found = (await intent.LatestAsync()).Services.GetValueOrDefault(service.Text) ?? throw RefusedException.NoService(service.Text);
        response.Headers.ETag = IntentTags.Of(found);
        return found;
    }

    private static async Task<Service> PutAsync(RouteName service, HttpContext http, Editor editor)
    {
        var given = await JsonFields.ReadAsync(http.Request, ServiceRules.Keys, fields => Read(service.Text, fields));
        await editor.Intent.SetServices([given], editor.Edit);
        http.Response.Headers.ETag = IntentTags.Of(given);
        return given;
    }

    private static async Task<NoContent> DeleteAsync(RouteName service, Editor editor)
    {
        await editor.Intent.RemoveService(service.Text, editor.Edit);
        return TypedResults.NoContent();
    }

    private static Service Read(string name, JsonFields fields)
    {
        var trafficClass = TrafficClass.Background;
        if (fields.Text("class") is { } text && !TrafficClasses.TryParse(text, out trafficClass))
        {
            fields.Add(Spelling.Unknown(
                "class", text, TrafficClasses.ByPriority.Select(known => known.Name()), "give interactive, elastic or background"));
        }

        // The name may be there, so that what was fetched can be sent back.
        if (fields.Text("name", required: false) is { } other && other != name)
        {
            fields.Add($"The name {Printable.Quote(other)} is not the one in the route. Leave it out.");
        }

        var service = new Service(name, trafficClass, fields.Number("weight") ?? 1) { Prefixes = fields.Texts("prefixes") };
        ServiceRules.Faults(service).ToList().ForEach(fields.Add);
        return service;
    }
}
