using System.Net;
using Microsoft.AspNetCore.Http;

namespace SwanOrleans.Silo.Api;

/// <summary>
/// Without tokens, being on this machine is what admits a caller. A browser is on this machine too, so a page from
/// elsewhere must not get in, whether it calls across origins or has its own name resolve to loopback.
/// </summary>
public static class LoopbackOnly
{
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    internal static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        return IsLoopback(request.Host.Host) && request.Headers.Origin.All(origin => origin == $"{request.Scheme}://{request.Host}")
            ? next(context)
            : Problems.Of(StatusCodes.Status403Forbidden, ["This server answers only for a loopback Host, and only to its own pages."])
                .ExecuteAsync(context);
    }
}
