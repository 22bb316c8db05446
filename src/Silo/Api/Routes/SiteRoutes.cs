using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class SiteRoutes
{
    // Every agent polls this, so the answer is worked out once for a network.
    private static readonly ConditionalWeakTable<Network, Listing> Listings = [];

    public static void MapSites(this IEndpointRouteBuilder api) =>
        api.MapGet("/services/{service}/sites", GetAsync).Allow(Role.Host, also: Role.Viewer)
            .Named("getSites", "The sites' prefixes and the service's mark, for its hosts.").Produces<ServiceSites>().GivesETag()
            .Or(StatusCodes.Status304NotModified, "Nothing has changed.").OrNotFound("There is no such service, or no network.");

    private static async Task<IResult> GetAsync(RouteName service, HttpContext http, IntentCache cache, ServerOptions options)
    {
        var intent = await cache.LatestAsync();
        var dscp = intent.Services.GetValueOrDefault(service.Text)?.Class.Dscp() ?? throw RefusedException.NoService(service.Text);
        var network = intent.Network ?? throw new RefusedException(Refusal.NotFound, "No network has been given yet.");
        var listing = Listings.GetValue(network, List);
        var isShadow = options.Control.IsShadow;
        var tag = http.Response.Headers.ETag = $"\"{listing.Digest}-{dscp}{(isShadow ? "-shadow" : "")}\"";
        return http.Request.Headers.IfNoneMatch == tag
            ? Results.StatusCode(StatusCodes.Status304NotModified)
            : Results.Ok(new ServiceSites(dscp, listing.Sites) { Shadow = isShadow });
    }

    private static Listing List(Network network)
    {
        ImmutableArray<SiteAddresses> sites =
            [.. network.Sites.Select(site => new SiteAddresses(site.Name, [.. site.Prefixes.Select(prefix => prefix.ToString())]))];
        return new Listing(sites, Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(sites)), 0, 16));
    }

    private sealed record Listing(ImmutableArray<SiteAddresses> Sites, string Digest);
}
