using System.Net.Sockets;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>
/// Holds one process to its grants. It measures the demand to each site, asks for it, and paces, marks and reports what is sent.
/// Traffic to the host's own site is left alone.
/// </summary>
public sealed class GrantLimiter
{
    private readonly Lock _gate = new();
    private readonly SortedDictionary<string, TokenBucket> _buckets = new(StringComparer.Ordinal);
    private readonly GrantClient _client;
    private readonly SocketMarker _marker;
    private readonly string _site;
    private readonly TimeProvider _time;
    private HeldGrant? _held;
    private bool _hasStopped;
    private int _runs;

    /// <param name="site">The site that the host is in.</param>
    public GrantLimiter(IGrantTransport transport, string site, TimeProvider time)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(site);
        (_site, _time) = (site, time);
        _marker = new SocketMarker(failure => Failed?.Invoke(failure));
        _client = new GrantClient(transport, site, time);
        _client.SetSending([]);
        _client.Granted += Obey;
        _client.Failed += failure => Failed?.Invoke(failure);
    }

    /// <summary>A request for a grant failed and will be tried again, or a socket could not be marked.</summary>
    public event Action<Exception>? Failed;

    /// <summary>Measures and asks until it is stopped, once. After that, writes fail with an <see cref="IOException"/>.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        if (Interlocked.Exchange(ref _runs, 1) != 0)
        {
            throw new InvalidOperationException("A limiter runs only once.");
        }

        try
        {
            using var timer = _time.CreateTimer(_ => Measure(), null, DemandMeter.Period, DemandMeter.Period);
            await _client.RunAsync(stopping).ConfigureAwait(false);
        }
        finally
        {
            lock (_gate)
            {
                _hasStopped = true;
                ForEachBucket(bucket => bucket.Dispose());
            }
        }
    }

    /// <summary>Wraps and owns a stream to a site. Writes wait for the grant. A <see cref="NetworkStream"/> is marked too.</summary>
    public Stream Limit(Stream stream, string destination)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrWhiteSpace(destination);
        if (!IsRemote(destination))
        {
            return stream;
        }

        if (stream is NetworkStream network)
        {
            Mark(network.Socket);
        }

        return new LimitedStream(stream, this, destination, leaveOpen: false);
    }

    /// <summary>A handler that limits request bodies and marks their connections.</summary>
    /// <param name="destinationOf">The site that a request goes to, or null to leave it alone.</param>
    /// <param name="inner">An unused handler with settings of your own. The result owns it.</param>
    public HttpMessageHandler CreateHandler(Func<HttpRequestMessage, string?> destinationOf, SocketsHttpHandler? inner = null)
    {
        ArgumentNullException.ThrowIfNull(destinationOf);
        return new LimitingHandler(this, destinationOf, inner ?? new SocketsHttpHandler());
    }

    /// <summary>Gives a socket the DSCP of the latest grant, and of every later one. This does not limit it.</summary>
    public void Mark(Socket socket)
    {
        ArgumentNullException.ThrowIfNull(socket);
        _marker.Add(socket);
    }

    internal bool IsRemote(string? destination) => destination is not null && destination != _site;

    internal ValueTask<int> TakeAsync(string destination, int bytes, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (_hasStopped)
            {
                throw new IOException($"Nothing can be sent to {destination}: the limiter has stopped.");
            }

            if (!_buckets.TryGetValue(destination, out var bucket))
            {
                _buckets[destination] = bucket = new TokenBucket(destination, _held, _time);
            }

            var wasIdle = bucket.DemandMbps == 0;
            var piece = bucket.TakeAsync(bytes, cancellationToken);
            if (wasIdle)
            {
                Ask();
            }

            return piece;
        }
    }

    /// <summary>The client acknowledges the grant when this returns.</summary>
    private void Obey(HeldGrant held)
    {
        _marker.Follow(held.Grant.Dscp);
        lock (_gate)
        {
            _held = held;
            ForEachBucket(bucket => bucket.Obey(held));
        }
    }

    private void Measure()
    {
        lock (_gate)
        {
            ForEachBucket(bucket => bucket.Measure());
            _client.SetSending(_buckets.Select(pair => new DestinationRate(pair.Key, pair.Value.SentMbps)));
            Ask();
        }
    }

    private void Ask() => _client.SetDemands(
        _buckets.Where(pair => pair.Value.DemandMbps > 0).Select(pair => new DestinationRate(pair.Key, pair.Value.DemandMbps)));

    private void ForEachBucket(Action<TokenBucket> action)
    {
        foreach (var bucket in _buckets.Values)
        {
            action(bucket);
        }
    }
}
