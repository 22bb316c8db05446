using System.Net;
using Microsoft.AspNetCore.Http;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Security;

/// <summary>What a server must have before it may listen beyond loopback.</summary>
internal static class Exposure
{
    private const int ShortestAdminToken = 16;

    public static bool IsHttpExposed(ServerOptions options) => options.Urls.Any(IsExposed);

    /// <exception cref="InputException">It names everything that is missing.</exception>
    public static void Check(ServerOptions options)
    {
        if (Faults(options).ToImmutableArray() is [_, ..] faults)
        {
            throw new InputException(faults);
        }
    }

    private static IEnumerable<InputFault> Faults(ServerOptions options)
    {
        var (security, arePortsExposed) = (options.Security, !IPAddress.IsLoopback(options.Listen));
        var isExposed = arePortsExposed || IsHttpExposed(options);
        (bool IsMissing, Insecure Waiver, string Word, string Source, string Message)[] needs =
        [
            (isExposed && !security.HasTokens, Insecure.NoTokens, "no-tokens", "SWAN_ADMIN_TOKEN",
                "beyond loopback, callers need tokens; set this, --admin-token-file or --jwt-authority"),
            (options.Urls.Any(url => IsExposed(url) && !IsHttps(url)), Insecure.PlainHttp, "plain-http", "--urls",
                "beyond loopback, HTTP needs TLS; use https:// with --tls or --http-tls"),
            (arePortsExposed && security.OrleansTls is null, Insecure.PlainOrleans, "plain-orleans", "--tls",
                "beyond loopback, silos and Orleans clients need mutual TLS; give a folder of certificates"),
            (arePortsExposed && security.OpenFlowTls is null, Insecure.PlainOpenFlow, "plain-openflow", "--openflow-tls",
                "beyond loopback, OpenFlow needs TLS; give this or --tls"),
        ];
        foreach (var need in needs.Where(need => need.IsMissing && !security.Allowed.HasFlag(need.Waiver)))
        {
            yield return new(need.Source, null, $"{need.Message}, or accept the risk with --allow-insecure {need.Word}");
        }

        if (security.ReadAdminToken() is { } token && token.Length < (isExposed ? ShortestAdminToken : 1))
        {
            yield return new("SWAN_ADMIN_TOKEN", null, $"the token is too short; give {ShortestAdminToken} random characters or more");
        }

        if (options.Urls.Any(IsHttps) && security.HttpTls is null)
        {
            yield return new("--urls", null, "https:// needs a certificate; give --tls or --http-tls");
        }
    }

    private static bool IsHttps(string url) => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase);

    private static bool IsExposed(string url) => !LoopbackOnly.IsLoopback(BindingAddress.Parse(url).Host);
}
