using System.Net;

namespace SwanOrleans.Broker;

/// <summary>The server cannot give a grant now, and has said how long to wait before asking again.</summary>
public sealed class RetryLaterException(HttpStatusCode status, TimeSpan retryAfter)
    : HttpRequestException($"The server answered {(int)status}, and asks for a pause of {retryAfter.TotalSeconds:0.#} s.", null, status)
{
    public TimeSpan RetryAfter { get; } = retryAfter;
}
