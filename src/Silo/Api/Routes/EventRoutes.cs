using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class EventRoutes
{
    private static readonly TimeKey From = new("from", "Only those at or after this time.");
    private static readonly TextKey Kind = new("kind", "Only those of this kind, such as change.");
    private static readonly TextKey Service = new("service", "Only those about this service.");
    private static readonly TextKey By = new("by", "Only changes that this caller made.");
    private static readonly CountKey Limit = new("limit", "At most this many.", EventLog.Capacity);

    public static void MapEvents(this IEndpointRouteBuilder api) => api.MapGet("/events", GetAsync).Allow(Role.Viewer)
        .Named("listEvents", "The latest events and changes, newest first.").Reads(From, Kind, Service, By, Limit);

    private static async Task<IEnumerable<NetworkEvent>> GetAsync(
        HttpRequest request, Caller caller, EventLog log, IntentCache intent, TokenCache tokens)
    {
        var query = new QueryFields(request);
        var (from, kind, service) = (query.Read(From) ?? DateTimeOffset.MinValue, query.Read(Kind), query.Read(Service));
        var (by, limit) = (query.Read(By), query.Read(Limit) ?? Limit.Most);
        query.Finish();

        // Changes come from this silo's copies, so polling does not read the network from storage. Only admins may know of tokens.
        var changes = intent.Current.Document.Changes.Concat(caller.Role == Role.Admin ? tokens.Changes : []);
        return (await log.ReadAsync()).Concat(changes.Reverse().Select(ChangeLog.ToEvent)).OrderByDescending(one => one.Time)
            .Where(one => one.Time >= from && (kind is null || one.Kind == kind))
            .Where(one => service is null || one.Subjects.GetValueOrDefault("service") == service)
            .Where(one => by is null || one.Subjects.GetValueOrDefault("by") == by)
            .Take(limit);
    }
}
