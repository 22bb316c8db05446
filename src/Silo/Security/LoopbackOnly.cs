using System.Net;
using Microsoft.AspNetCore.Http;

namespace SwanOrleans.Silo.Security;

/// <summary>
/// Without tokens, being on this machine is what admits a caller. A browser is on this machine too, so a page from
/// elsewhere must not get in, whether it calls across origins or has its own name resolve to loopback.
/// </summary>
public static class LoopbackOnly
{
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <param name="anyHost">True where the operator has opened a server without tokens beyond loopback.</param>
    internal static bool IsForeign(HttpRequest request, bool anyHost) =>
        !(anyHost || IsLoopback(request.Host.Host)) || request.Headers.Origin.Any(origin => origin != $"{request.Scheme}://{request.Host}");
}
