using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Security;

/// <summary>A server in the test's process, with all that it and its libraries log at any level.</summary>
internal sealed class SecuredServer : IAsyncDisposable, ILogger
{
    public const string Admin = "the-first-token-of-this-test";
    public const string Demand = """{"site": "a", "demands": [{"destination": "b", "rateMbps": 10}]}""";

    private readonly ConcurrentQueue<(LogLevel Level, string Text)> _log = [];
    private HttpClient _http = null!;

    public SwanServer Server { get; private set; } = null!;

    public IServiceProvider Services { get; private set; } = null!;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static async Task<SecuredServer> StartAsync(ServerOptions options, Authority? authority = null)
    {
        var secured = new SecuredServer();
        secured.Server = await SwanServer.StartAsync(
            options,
            services => services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace)).AddSingleton<ILoggerProvider>(provider =>
            {
                secured.Services = provider;
                return new Logs(secured);
            }),
            Cancellation);
        secured._http = new(authority?.Handler() ?? new()) { BaseAddress = new Uri(secured.Server.Urls.First()) };
        return secured;
    }

    public string Logged(LogLevel least = LogLevel.Trace) =>
        string.Join('\n', _log.Where(line => line.Level >= least).Select(line => line.Text));

    public Task<HttpResponseMessage> SendAsync(
        string? token, string method, string route, string? body = null, bool chunked = false, (string Name, string Value)? header = null)
    {
        var request = new HttpRequestMessage(new HttpMethod(method), route.StartsWith('/') ? route : $"/api/v1/{route}")
        {
            Content = body is null ? null : new StringContent(body),
            Headers = { Authorization = token is null ? null : new("Bearer", token), TransferEncodingChunked = chunked },
        };
        if (header is var (name, value))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return _http.SendAsync(request, Cancellation);
    }

    public async Task<HttpStatusCode> StatusAsync(string? token, string method, string route, string? body = null) =>
        (await SendAsync(token, method, route, body)).StatusCode;

    public async Task<JsonElement> ReadAsync(string token, string method, string route, string? body = null) =>
        await (await SendAsync(token, method, route, body)).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>(Cancellation);

    public async Task<(string Id, string Token)> MakeTokenAsync(string role, string? service = null)
    {
        var made = await ReadAsync(Admin, "POST", "tokens", JsonSerializer.Serialize(new { name = $"a {role}", role, service }));
        return (made.GetProperty("id").GetString()!, made.GetProperty("token").GetString()!);
    }

    /// <summary>Gives it two sites, a and b, and the services "mine" and "other".</summary>
    public async Task FurnishAsync()
    {
        await ReadAsync(Admin, "PUT", "network", LiveSystem.OneLink);
        await ReadAsync(Admin, "PUT", "services/mine", """{"class": "elastic"}""");
        await ReadAsync(Admin, "PUT", "services/other", """{"class": "elastic"}""");
    }

    public async ValueTask DisposeAsync()
    {
        TestContext.Current.TestOutputHelper?.Write(Logged(LogLevel.Warning));
        _http.Dispose();
        await Server.DisposeAsync();
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel level, EventId id, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue((level, $"{formatter(state, exception)} {exception}"));

    private sealed class Logs(ILogger logger) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => logger;

        public void Dispose()
        {
        }
    }
}
