using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Grains.Events;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class EventRoutes
{
    public static void MapEvents(this IEndpointRouteBuilder api) =>
        api.MapGet("/events", GetAsync).Allow(Role.Viewer).WithSummary("The latest events, newest first.");

    private static async Task<IEnumerable<NetworkEvent>> GetAsync(HttpRequest request, EventLog log)
    {
        var query = new QueryFields(request.Query);
        var (from, kind, service) = (query.Time("from") ?? DateTimeOffset.MinValue, query.Text("kind"), query.Text("service"));
        var limit = query.Count("limit", EventLog.Capacity) ?? EventLog.Capacity;
        query.Finish();
        return (await log.ReadAsync())
            .Where(one => one.Time >= from && (kind is null || one.Kind == kind))
            .Where(one => service is null || one.Subjects.GetValueOrDefault("service") == service)
            .Take(limit);
    }
}
