using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class EventRoutes
{
    public static void MapEvents(this IEndpointRouteBuilder api) =>
        api.MapGet("/events", GetAsync).Allow(Role.Viewer).WithSummary("The latest events, newest first.");

    private static async Task<IEnumerable<NetworkEvent>> GetAsync(
        HttpRequest request, Caller caller, EventLog log, IntentCache intent, TokenCache tokens)
    {
        var query = new QueryFields(request.Query);
        var (from, kind, service) = (query.Time("from") ?? DateTimeOffset.MinValue, query.Text("kind"), query.Text("service"));
        var (by, limit) = (query.Text("by"), query.Count("limit", EventLog.Capacity) ?? EventLog.Capacity);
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
