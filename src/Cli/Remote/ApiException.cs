using System.Net;
using System.Text.Json;
using SwanOrleans.Cli.Input;

namespace SwanOrleans.Cli.Remote;

/// <summary>A request that failed, in words that name the cure.</summary>
internal sealed class ApiException(HttpStatusCode? status, params ImmutableArray<string> faults) : Exception(string.Join('\n', faults))
{
    private const string NameAnother = $"name another with --server or {ConnectionOptions.ServerVariable}";
    private const string GiveToken = $"set {ClusterOptions.TokenVariable}, or give --token-file";

    /// <summary>Null if nothing answered.</summary>
    public HttpStatusCode? Status => status;

    public ImmutableArray<string> Faults => faults;

    /// <summary>Whether the same request may well succeed in a moment.</summary>
    public bool IsPassing => status is null or HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests;

    public static ApiException Refused(ServerAccess server, HttpMethod method, HttpStatusCode status, string body)
    {
        var (faults, source) = (FaultsIn(body), server.Credential?.Source);
        return new(status, status switch
        {
            HttpStatusCode.Unauthorized when source is null => [$"{server.Name} asks for a token; {GiveToken}"],
            HttpStatusCode.Unauthorized =>
                [$"the token in {source} is unknown to {server.Name}, expired or revoked; ask an admin for another"],
            HttpStatusCode.Forbidden when source is not null => [$"the token in {source} has a role that may not do this; use an admin's"],
            HttpStatusCode.PreconditionFailed =>
                ["someone else changed this meanwhile, so nothing was changed; see 'swan events --kind change', and run the command again"],
            HttpStatusCode.ServiceUnavailable =>
                [$"{server.Name} cannot serve this now; {Retry(method)}. {string.Join(' ', faults)}".TrimEnd()],
            _ when faults is [] => [$"{server.Name} answered {(int)status}; check that it is a silo of this release, or {NameAnother}"],
            _ => faults,
        });
    }

    public static ApiException Unanswered(ServerAccess server, HttpMethod method, Exception failure)
    {
        var cause = failure.GetBaseException().Message.TrimEnd('.');
        return new(null, (failure as HttpRequestException)?.HttpRequestError switch
        {
            HttpRequestError.SecureConnectionError =>
                $"no secure connection to {server.Name} ({cause}); check that it serves https, and give its authority with --ca",
            HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError =>
                $"cannot reach {server.Name} ({cause}); start a server with 'swan up' or 'swan serve', or {NameAnother}",
            _ => $"{server.Name} gave no answer ({cause}); check its scheme and port, or {Retry(method)}",
        });
    }

    private static string Retry(HttpMethod method) => "try again in a few seconds"
        + (method == HttpMethod.Get ? "" : ", since the change may or may not have been stored");

    private static ImmutableArray<string> FaultsIn(string body)
    {
        try
        {
            return new Answer(body, null).As<Problem>().Faults;
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Problem(ImmutableArray<string> Faults);
}
