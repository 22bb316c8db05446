using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace SwanOrleans.Cli.Tests.Telemetry;

/// <param name="Error">The message of an error status, or null.</param>
internal sealed record Span(
    string Trace, string Id, string Parent, string Name, long StartNs, long EndNs, Dictionary<string, string> Tags, string? Error);

/// <summary>A collector for OTLP over HTTP, on a free loopback port. The fields' numbers are those of opentelemetry-proto.</summary>
internal sealed class OtlpReceiver : IAsyncDisposable
{
    private const int ErrorStatus = 2;

    private readonly ConcurrentQueue<(string? Path, Proto Body)> _requests = [];
    private readonly WebApplication _app;

    private OtlpReceiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async http => _requests.Enqueue((http.Request.Path.Value, new(await ByteString.FromStreamAsync(http.Request.Body)))));
    }

    public Uri Url => new(_app.Urls.Single());

    public Dictionary<string, string> Resource => TagsOf(Resources("traces").First()[1].All(1));

    public IEnumerable<Span> Spans => Items("traces").Select(span => new Span(
        span[1].Hex,
        span[2].Hex,
        span[4].Hex,
        span[5].Text,
        span.Number(7),
        span.Number(8),
        TagsOf(span.All(9)),
        span[15].Number(3) == ErrorStatus ? span[15][2].Text : null));

    public IEnumerable<(string Scope, string Message, string Trace)> Logs =>
        from scope in Resources("logs").SelectMany(resource => resource.All(2))
        from log in scope.All(2)
        select (scope[1][1].Text, log[5][1].Text, log[9].Hex);

    public IEnumerable<string> Metrics => Items("metrics").Select(metric => metric[1].Text);

    public static async Task<OtlpReceiver> StartAsync()
    {
        var receiver = new OtlpReceiver();
        await receiver._app.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static Dictionary<string, string> TagsOf(IEnumerable<Proto> pairs) =>
        pairs.ToDictionary(pair => pair[1].Text, pair => pair[2].All(1).FirstOrDefault()?.Text ?? $"{pair[2].Number(3)}");

    private IEnumerable<Proto> Resources(string signal) =>
        _requests.Where(request => request.Path == $"/v1/{signal}").SelectMany(request => request.Body.All(1));

    private IEnumerable<Proto> Items(string signal) =>
        Resources(signal).SelectMany(resource => resource.All(2)).SelectMany(scope => scope.All(2));
}
