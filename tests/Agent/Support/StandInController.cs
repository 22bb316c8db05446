using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Tests.Support;

/// <summary>The controller's two routes for hosts, granting whatever a test says.</summary>
internal sealed class StandInController : IAsyncDisposable
{
    private readonly ConcurrentDictionary<long, (Grant Grant, long AskedAt)> _given = [];
    private readonly ConcurrentDictionary<string, GrantRequest> _requests = [];
    private readonly WebApplication _server;
    private long _lastId;
    private volatile bool _isSilent;
    private volatile bool _hasHeardOfTraffic;

    public StandInController(Socket listener)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener)
            .ConfigureKestrel(kestrel => kestrel.Listen(listener.LocalEndPoint!));
        builder.Services.AddRouting();
        _server = builder.Build();
        _server.MapGet("/api/v1/services/{service}/sites", (string service) => Marks.TryGetValue(service, out var dscp)
            ? Results.Ok(new ServiceSites(dscp, Sites) { Shadow = IsShadow })
            : Results.Problem(statusCode: 404, extensions: new Dictionary<string, object?> { ["faults"] = new[] { "No such service." } }));
        _server.MapPost("/api/v1/services/{service}/hosts/{host}/grants", GrantAsync);
    }

    public ConcurrentDictionary<string, int> Marks { get; } = new() { ["backups"] = 8, ["sync"] = 10, ["web"] = 46 };

    public ImmutableArray<SiteAddresses> Sites { get; set; } = [new("ams", ["10.1.0.0/16"]), new("nyc", ["10.2.0.0/16"])];

    /// <summary>What every demand is granted.</summary>
    public double RateMbps { get; set; } = 2;

    public TimeSpan Lifetime { get; set; } = TimeSpan.FromSeconds(30);

    public ImmutableArray<DestinationRate>? NormalRates { get; set; }

    public bool IsShadow { get; set; }

    public Task StartAsync() => _server.StartAsync();

    public double DemandMbps(string service, string site = "nyc") =>
        _requests.GetValueOrDefault(service)?.Demands.SingleOrDefault(demand => demand.Destination == site)?.RateMbps ?? 0;

    public double SentMbps(string service) => _requests.GetValueOrDefault(service)?.Sent?.Sum(sent => sent.RateMbps) ?? 0;

    public bool HasBeenAsked => !_requests.IsEmpty;

    /// <summary>Whether any request so far has reported traffic. The latest shows a short burst for only a second.</summary>
    public bool HasHeardOfTraffic => _hasHeardOfTraffic;

    /// <summary>Waits until the service has acknowledged a grant of today's rate and mark.</summary>
    public Task ObeyedAsync(string service) => Eventually.TrueAsync(() =>
        _requests.GetValueOrDefault(service)?.Acknowledge is { } id && _given[id].Grant is { Grants: [var first, ..] } grant
        && (first.RateMbps, grant.Dscp) == (RateMbps, Marks[service]));

    /// <summary>Gives no more grants, and waits for a request that shows the agent to be done with the last.</summary>
    public Task FallSilentAsync(string service)
    {
        _isSilent = true;
        var last = _requests[service];
        return Eventually.TrueAsync(() => !ReferenceEquals(_requests[service], last));
    }

    /// <summary>Waits until every grant has run out, counted from when it was asked for.</summary>
    public Task LapsedAsync() => Eventually.TrueAsync(() =>
        _given.Values.All(given => Stopwatch.GetElapsedTime(given.AskedAt).TotalSeconds >= given.Grant.ValidForSeconds));

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task<IResult> GrantAsync(string service, GrantRequest request)
    {
        var askedAt = Stopwatch.GetTimestamp();
        _requests[service] = request;
        if (request.Sent?.Any(sent => sent.RateMbps > 0) == true)
        {
            _hasHeardOfTraffic = true;
        }

        if (_isSilent)
        {
            return Results.StatusCode(StatusCodes.Status503ServiceUnavailable);
        }

        await Task.Delay(TimeSpan.FromSeconds(Math.Min(request.WaitSeconds, 0.3)));
        var grant = new Grant(
            [.. request.Demands.Select(demand => demand with { RateMbps = RateMbps })],
            Lifetime.TotalSeconds,
            Marks[service],
            Interlocked.Increment(ref _lastId))
        {
            NormalRates = NormalRates,
            Shadow = IsShadow,
        };
        _given[grant.Id] = (grant, askedAt);
        return Results.Ok(grant);
    }
}
