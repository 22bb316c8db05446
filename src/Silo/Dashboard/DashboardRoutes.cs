using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Drawing;
using SwanOrleans.Silo.Api;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Dashboard;

/// <summary>The dashboard is one page, the same for everyone. All that it shows it asks of the API, with its user's token.</summary>
internal static class DashboardRoutes
{
    private static readonly Lazy<(string Html, string Policy)> Page = new(Assemble);

    public static void MapDashboard(this IEndpointRouteBuilder app) => app.MapGet("/", Serve).AllowAnyone()
        .Named("getDashboard", "The dashboard.").Produces<string>(contentType: "text/html");

    public static void MapSession(this IEndpointRouteBuilder api) => api.MapGet("/session", GetSession).Allow(Role.Viewer)
        .Named("getSession", "Who the caller is, and what this server lets them do.");

    private static IResult Serve(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Page.Value.Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        return Results.Text(Page.Value.Html, "text/html; charset=utf-8");
    }

    private static Session GetSession(Caller caller, HttpContext context) =>
        new(caller.Name, caller.Role, caller != Caller.Anonymous, context.RequestServices.GetService<IEmulation>() is not null);

    private static (string Html, string Policy) Assemble()
    {
        var owner = typeof(DashboardRoutes).Assembly;
        var code = new PageCode(
            owner,
            [
                "api.js", "feeds.js", "views.js", "parts.js", "network.js", "summary.js", "map-view.js", "map-gestures.js", "lists.js",
                "links.js", "flows.js", "charts.js", "services.js", "timeline.js", "cluster.js", "drain.js", "session.js", "main.js",
                "dashboard.css",
            ]);
        var html = PageCode.Read(owner, "index.html")
            .Replace("<style></style>", $"<style>{code.Style}</style>", StringComparison.Ordinal)
            .Replace("<script></script>", $"<script>{code.Script}</script>", StringComparison.Ordinal);
        return (html, $"{code.Policy}; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
    }

    /// <param name="IsSignedIn">False on a server that asks for no token.</param>
    /// <param name="IsEmulated">Whether there are the routes under /emulation.</param>
    internal sealed record Session(string Name, Role Role, bool IsSignedIn, bool IsEmulated);
}
