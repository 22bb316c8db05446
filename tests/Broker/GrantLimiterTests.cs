using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Tests;

public sealed class GrantLimiterTests : IGrantTransport, IAsyncLifetime
{
    private readonly FakeTimeProvider _time = new();
    private readonly ServiceProvider _services;
    private readonly GrantLimiter _limiter;
    private volatile Open? _open;
    private long _id;

    public GrantLimiterTests()
    {
        _services = new ServiceCollection().AddSingleton<TimeProvider>(_time).AddGrantLimiter("a", _ => this).BuildServiceProvider();
        _limiter = _services.GetRequiredService<GrantLimiter>();
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_large_write_asks_by_itself_and_goes_out_in_pieces_within_the_granted_rate()
    {
        var data = new byte[100_000];
        new Random(1).NextBytes(data);
        var sink = new MemoryStream();
        var writing = _limiter.Limit(sink, "b").WriteAsync(data, Token).AsTask();
        await Eventually.TrueAsync(() => _open?.Request.Demands is [{ Destination: "b", RateMbps: > 0 }]);
        Assert.Equal(0, sink.Length);

        await GrantAsync(8);
        var allowed = 0;
        await Eventually.TrueAsync(() =>
        {
            Assert.InRange(sink.Length, 0, allowed);
            _time.Advance(TimeSpan.FromMilliseconds(5));
            allowed += 5000;
            return writing.IsCompleted;
        });

        await writing;
        Assert.Equal(data, sink.ToArray());
    }

    [Fact]
    public async Task A_lower_grant_shrinks_the_burst_before_it_is_acknowledged()
    {
        await FillAsync(800);
        await GrantAsync(8);
        Assert.Equal(30_000, await DrainAsync());
    }

    [Fact]
    public async Task Nothing_is_sent_once_the_grant_has_lapsed()
    {
        await FillAsync(8);
        _time.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(0, await DrainAsync());
    }

    [Fact]
    public async Task Writers_are_served_in_order_and_a_cancelled_one_gives_up_its_place()
    {
        using var cancel = new CancellationTokenSource();
        var cancelled = _limiter.TakeAsync("b", 10_000, cancel.Token).AsTask();
        var large = _limiter.TakeAsync("b", 10_000, Token).AsTask();
        var small = _limiter.TakeAsync("b", 1, Token).AsTask();
        await GrantAsync(8);
        _time.Advance(TimeSpan.FromMilliseconds(5));
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.False(small.IsCompleted);

        _time.Advance(TimeSpan.FromMilliseconds(5));
        Assert.Equal(10_000, await large);
        Assert.False(small.IsCompleted);
        _time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(1, await small);
    }

    [Fact]
    public async Task Demand_that_is_held_back_is_asked_for()
    {
        _ = _limiter.TakeAsync("b", 50_000_000, Token).AsTask();
        _time.Advance(TimeSpan.FromSeconds(1));
        await GrantAsync(0);
        await Eventually.TrueAsync(() => _open?.Request.Demands is [{ RateMbps: 400 }]);
    }

    [Theory]
    [InlineData(false, 100, 125)]
    [InlineData(true, 100, 1000)]
    [InlineData(true, 0, 100)]
    public void Demand_follows_what_was_sent_and_whether_writers_waited_until_they_go_idle(bool isHeldBack, int sentMbps, double expected)
    {
        var meter = new DemandMeter();
        meter.Wake();
        meter.Pass(1, isHeldBack);
        meter.Count(sentMbps * 125_000);
        meter.EndPeriod(isHeldBack ? 1000 : 0);
        Assert.Equal(expected, meter.DemandMbps, 6);

        for (var period = 0; period < 5; period++)
        {
            meter.Pass(1, isHeldBack: false);
            meter.EndPeriod(0);
        }

        Assert.Equal(0, meter.DemandMbps);
    }

    [Fact]
    public async Task A_waiting_write_ends_when_its_stream_is_closed_or_the_limiter_stops()
    {
        var stream = _limiter.Limit(new MemoryStream(), "b");
        var closed = stream.WriteAsync(new byte[1], Token).AsTask();
        var stopped = _limiter.Limit(new MemoryStream(), "b").WriteAsync(new byte[1], Token).AsTask();
        await stream.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => closed);
        await _services.GetRequiredService<IHostedService>().StopAsync(Token);
        await Assert.ThrowsAsync<IOException>(() => stopped);
    }

    [Theory]
    [InlineData(AddressFamily.InterNetwork)]
    [InlineData(AddressFamily.InterNetworkV6)]
    public async Task The_mark_follows_the_grant(AddressFamily family)
    {
        var isV6 = family == AddressFamily.InterNetworkV6;
        Assert.SkipUnless(OperatingSystem.IsLinux() && (!isV6 || Socket.OSSupportsIPv6), "Needs Linux and this address family.");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var socket = isV6 ? new Socket(SocketType.Stream, ProtocolType.Tcp) : new Socket(family, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(listener.LocalEndpoint, Token);
        await GrantAsync(8, dscp: 10);
        await using var stream = _limiter.Limit(new NetworkStream(socket), "b");
        Assert.Equal(10 << 2, socket.GetSocketOption(SocketOptionLevel.IP, SocketOptionName.TypeOfService));
        await GrantAsync(8, dscp: 8);
        Assert.Equal(8 << 2, socket.GetSocketOption(SocketOptionLevel.IP, SocketOptionName.TypeOfService));
    }

    [Fact]
    public async Task A_request_body_waits_for_a_grant_and_arrives_whole()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Socket? socket = null;
        var inner = new SocketsHttpHandler { UseProxy = false };
        inner.PlaintextStreamFilter = (context, _) =>
        {
            socket = ((NetworkStream)context.PlaintextStream).Socket;
            return ValueTask.FromResult(context.PlaintextStream);
        };
        using var http = new HttpClient(_limiter.CreateHandler(_ => "b", inner));
        var sending = http.PostAsync($"http://{listener.LocalEndpoint}/", new StringContent("payload\n"), Token);
        using var peer = await listener.AcceptTcpClientAsync(Token);
        await Eventually.TrueAsync(() => _open?.Request.Demands is [{ Destination: "b" }]);
        Assert.Equal(0, peer.Available);

        await GrantAsync(8);
        _time.Advance(TimeSpan.FromMilliseconds(1));
        using var reader = new StreamReader(peer.GetStream());
        List<string> lines = [];
        while (await reader.ReadLineAsync(Token) is { } line and not "payload")
        {
            lines.Add(line);
        }

        await peer.GetStream().WriteAsync(Encoding.ASCII.GetBytes("HTTP/1.1 204 No Content\r\n\r\n"), Token);
        Assert.Equal(HttpStatusCode.NoContent, (await sending).StatusCode);
        Assert.Contains("Content-Length: 8", lines);
        Assert.Contains("Content-Type: text/plain; charset=utf-8", lines);
        if (OperatingSystem.IsLinux())
        {
            Assert.Equal(10 << 2, socket!.GetSocketOption(SocketOptionLevel.IP, SocketOptionName.TypeOfService));
        }
    }

    [Fact]
    public async Task It_reports_what_it_let_through()
    {
        Assert.Equal(0, _open!.Request.Sent?.Length);
        await FillAsync(8);

        // The piece that found the bucket empty goes out too, a moment later.
        var bytes = 1 + await DrainAsync() + 1000;
        _time.Advance(TimeSpan.FromMilliseconds(499));

        // The second grant is asked for after the measurement, and no time passes before it is acknowledged.
        await GrantAsync(8);
        await GrantAsync(8);

        Assert.Equal(bytes / 125_000.0, _open.Request.Sent!.Value.Single().RateMbps, 9);
    }

    public async ValueTask InitializeAsync()
    {
        await _services.GetRequiredService<IHostedService>().StartAsync(Token);
        await Eventually.TrueAsync(() => _open is not null);
    }

    public async ValueTask DisposeAsync()
    {
        await _services.GetRequiredService<IHostedService>().StopAsync(CancellationToken.None);
        await _services.DisposeAsync();
    }

    Task<Grant> IGrantTransport.AskAsync(GrantRequest request, CancellationToken cancellationToken) =>
        (_open = new Open(request, new(TaskCreationOptions.RunContinuationsAsynchronously))).Answer.Task;

    /// <summary>Returns once the grant is acknowledged. A request may be given up as it is answered, and then the next is.</summary>
    private async Task GrantAsync(double mbps, int dscp = 10)
    {
        var grant = new Grant([new("b", mbps)], ValidForSeconds: 10, dscp, ++_id);
        await Eventually.TrueAsync(() =>
        {
            var open = _open!;
            if (open.Request.Acknowledge == grant.Id)
            {
                return true;
            }

            open.Answer.TrySetResult(grant);
            return false;
        });
    }

    private async Task FillAsync(double mbps)
    {
        var first = _limiter.TakeAsync("b", 1, Token).AsTask();
        await GrantAsync(mbps);
        _time.Advance(TimeSpan.FromMilliseconds(1));
        await first;
        _time.Advance(TimeSpan.FromMilliseconds(500));
    }

    /// <summary>How much can be sent without waiting.</summary>
    private async Task<int> DrainAsync()
    {
        var sent = 0;
        while (_limiter.TakeAsync("b", 1000, Token).AsTask() is { IsCompletedSuccessfully: true } piece)
        {
            sent += await piece;
        }

        return sent;
    }

    private sealed record Open(GrantRequest Request, TaskCompletionSource<Grant> Answer);
}
