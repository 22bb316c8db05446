using System.Net;
using System.Text.Json;
using SwanOrleans.Agent;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Remote;

/// <summary>One silo's HTTP API, for a person who is waiting: a failure is explained, and not tried again.</summary>
internal sealed class ApiClient(ServerAccess server, CancellationToken cancellation) : IDisposable
{
    /// <summary>Longer than the server takes over anything, so that its own answer comes first.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(6);

    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        ConnectTimeout = TimeSpan.FromSeconds(10),
        UseProxy = !server.IsLoopback,
        SslOptions = { CertificateChainPolicy = AgentHttp.Trusting(server.Authorities) },
    })
    {
        BaseAddress = new Uri(server.Url, "api/v1/"),
        Timeout = Patience,
        DefaultRequestHeaders = { Authorization = server.Credential is { } credential ? new("Bearer", credential.Token) : null },
    };

    /// <summary>A name as one segment of a route.</summary>
    public static string Segment(string name) => name is "" or "." or ".."
        ? throw new InputException(Printable.Quote(name), null, "this cannot be a name in a URL; give another")
        : Uri.EscapeDataString(name);

    public static string Route(Drain drain) => $"drains/{(drain.Kind == DrainKind.Link ? "links" : "switches")}/{Segment(drain.Name)}";

    public Task<Answer> GetAsync(string route) => SendAsync(HttpMethod.Get, route);

    /// <returns>Null if the server answers with one of <paramref name="tolerated"/>.</returns>
    public async Task<Answer?> TryGetAsync(string route, params HttpStatusCode[] tolerated)
    {
        try
        {
            return await GetAsync(route);
        }
        catch (ApiException failure) when (failure.Status is { } status && tolerated.Contains(status))
        {
            return null;
        }
    }

    /// <param name="condition">A header such as If-Match, and its value.</param>
    /// <exception cref="ApiException">There was no answer, or it was a refusal.</exception>
    public async Task<Answer> SendAsync(HttpMethod method, string route, string? body = null, (string Name, string Value)? condition = null)
    {
        using var request = new HttpRequestMessage(method, route) { Content = body is null ? null : new StringContent(body) };
        if (condition is var (name, value))
        {
            request.Headers.Add(name, value);
        }

        try
        {
            using var response = await _http.SendAsync(request, cancellation);
            var text = await response.Content.ReadAsStringAsync(cancellation);
            return response.IsSuccessStatusCode
                ? new Answer(text, response.Headers.ETag?.Tag)
                : throw ApiException.Refused(server, method, response.StatusCode, text);
        }
        catch (Exception failure)
            when (failure is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw ApiException.Unanswered(server, method, failure);
        }
    }

    public Task<Answer> SendJsonAsync<T>(HttpMethod method, string route, T body, (string Name, string Value)? condition = null) =>
        SendAsync(method, route, JsonSerializer.Serialize(body, Answer.Options), condition);

    public void Dispose() => _http.Dispose();
}
