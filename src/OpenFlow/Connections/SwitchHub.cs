using System.Net;
using System.Net.Sockets;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Keeps one connection to each switch of a network, whichever side dials. Safe to call from any thread.</summary>
/// <remarks>Its events are raised on the connection's own reader, so handlers must neither block nor throw.</remarks>
public sealed class SwitchHub(TimeProvider time) : IAsyncDisposable
{
    private const int MostReportsAMinute = 60;

    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stopping = new();
    private readonly Dictionary<ulong, SwitchConnection> _connections = [];
    private readonly Dictionary<(ulong DatapathId, EndPoint Address), CancellationTokenSource> _dialling = [];
    private readonly List<Task> _work = [];
    private Dictionary<ulong, string> _expected = [];
    private (long Since, int Count) _reports;
    private bool _disposed;

    /// <summary>Gives the datapath id of a switch that has connected, disconnected or has news of a port.</summary>
    public event Action<ulong>? Changed;

    /// <summary>Says, for the log, why a connection ended or could not be made.</summary>
    public event Action<string>? Dropped;

    /// <summary>How long a new connection may take to name its switch.</summary>
    public TimeSpan HandshakeTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How often a switch is sent an echo. One that stays silent through two in a row is dropped.</summary>
    public TimeSpan EchoInterval { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>With it, every connection is under TLS, and a switch's certificate must bear the switch's name.</summary>
    public TlsFolder? Tls { get; init; }

    public bool DialsPlainBeyondLoopback { get; init; }

    /// <summary>
    /// Nothing is sent but the handshake, echoes and questions. A switch would take writes from a connection that has claimed no role,
    /// and even a claim to be its slave moves the generation id that its master relies on.
    /// </summary>
    public bool IsReadOnly { get; init; }

    /// <summary>Accepts switches that dial in, and gives the address taken, which matters when the port asked for is 0.</summary>
    public IPEndPoint Listen(IPEndPoint address)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            var listener = new TcpListener(address);
            listener.Start();
            Start(() => AcceptAsync(listener));
            return (IPEndPoint)listener.LocalEndpoint;
        }
    }

    /// <summary>Admits these switches from now on and no others, and dials those that have an address.</summary>
    /// <exception cref="FormatException">An address is malformed. Nothing has changed.</exception>
    public void Expect(IEnumerable<NetworkSwitch> switches)
    {
        var all = switches.ToList();
        var targets = all.Where(device => device.Address is not null)
            .Select(device => (device.DatapathId, Address: SwitchAddress.Parse(device.Address!))).ToHashSet();
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            _expected = all.ToDictionary(device => device.DatapathId, device => device.Name);
            foreach (var connection in _connections.Values.Where(connection => Objection(connection) is not null).ToList())
            {
                connection.Close("The switch is no longer in the network.");
            }

            foreach (var (target, hangUp) in _dialling.Where(dial => !targets.Contains(dial.Key)).ToList())
            {
                _dialling.Remove(target);
                Start(hangUp.CancelAsync);
            }

            foreach (var target in targets.Except(_dialling.Keys).ToList())
            {
                var hangUp = _dialling[target] = new();
                Start(() => DialAsync(target.DatapathId, target.Address, hangUp.Token));
            }
        }
    }

    /// <summary>The open connection to a switch, or null.</summary>
    public SwitchConnection? Find(ulong datapathId)
    {
        lock (_gate)
        {
            return _connections.GetValueOrDefault(datapathId) is { Closed.IsCompleted: false } connection ? connection : null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Task[] work;
        lock (_gate)
        {
            _disposed = true;
            work = [.. _work];
        }

        await _stopping.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(work).ConfigureAwait(false);
    }

    // On the thread pool, so that a hub called from a grain does not run its sockets on that grain's scheduler.
    private void Start(Func<Task> work)
    {
        _work.RemoveAll(task => task.IsCompletedSuccessfully);
        _work.Add(Task.Run(work));
    }

    private async Task AcceptAsync(TcpListener listener)
    {
        var serving = new List<Task>();
        var stopping = _stopping.Token;
        using (listener)
        {
            while (!stopping.IsCancellationRequested)
            {
                try
                {
                    var socket = await listener.AcceptSocketAsync(stopping);
                    serving.RemoveAll(task => task.IsCompletedSuccessfully);
                    serving.Add(Task.Run(() => ServeAsync(socket, null, stopping), CancellationToken.None));
                }
                catch (Exception failure) when (failure is SocketException or OperationCanceledException)
                {
                    Report($"Accepting on {listener.LocalEndpoint}", failure, stopping);
                    await Task.Delay(FirstBackOff, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        }

        await Task.WhenAll(serving);
    }

    private async Task DialAsync(ulong datapathId, EndPoint address, CancellationToken hangUp)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(hangUp, _stopping.Token);
        var stopping = either.Token;
        var backOff = FirstBackOff;
        while (!stopping.IsCancellationRequested)
        {
            // A switch that has also dialled in is left alone, or the two connections would replace each other for ever.
            var served = Find(datapathId) is null
                && await ServeAsync(new(SocketType.Stream, ProtocolType.Tcp), (datapathId, address), stopping);
            backOff = served ? FirstBackOff : TimeSpan.FromTicks(Math.Min(2 * backOff.Ticks, LongestBackOff.Ticks));
            await Task.Delay(backOff, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Takes a socket through its whole life, and says whether its switch was admitted.</summary>
    private async Task<bool> ServeAsync(Socket socket, (ulong DatapathId, EndPoint Address)? dial, CancellationToken stopping)
    {
        using var owned = socket;
        var peer = dial?.Address;
        SwitchConnection connection;
        try
        {
            peer ??= socket.RemoteEndPoint;
            if (dial is { Address: var address } && Tls is null && !DialsPlainBeyondLoopback && !SwitchAddress.IsLoopback(address))
            {
                throw new IOException("Beyond loopback, OpenFlow needs TLS. Give --openflow-tls, or --allow-insecure plain-openflow.");
            }

            connection = await Handshake.OpenAsync(socket, dial?.Address, this, time, stopping);
            Admit(connection, dial?.DatapathId);
        }
        catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException)
        {
            Report($"{peer}", failure, stopping);
            return false;
        }

        var datapathId = connection.DatapathId;
        using (stopping.Register(() => connection.Close("The controller hung up.")))
        {
            await connection.RunAsync(time, EchoInterval, () => Changed?.Invoke(datapathId));
        }

        lock (_gate)
        {
            if (_connections.GetValueOrDefault(datapathId) == connection)
            {
                _connections.Remove(datapathId);
            }
        }

        Dropped?.Invoke($"Switch 0x{datapathId:x} at {peer}: {await connection.Closed}");
        Changed?.Invoke(datapathId);
        return true;
    }

    private void Admit(SwitchConnection connection, ulong? dialled)
    {
        var datapathId = connection.DatapathId;
        if (dialled is { } wanted && wanted != datapathId)
        {
            throw new IOException($"The switch has datapath id 0x{datapathId:x}, and the network says 0x{wanted:x}.");
        }

        lock (_gate)
        {
            if (Objection(connection) is { } objection)
            {
                throw new IOException(objection);
            }

            _connections.Remove(datapathId, out var older);
            _connections.Add(datapathId, connection);
            older?.Close("A newer connection replaced this one.");
        }
    }

    private string? Objection(SwitchConnection connection) =>
        !_expected.TryGetValue(connection.DatapathId, out var name)
            ? $"The network has no switch with datapath id 0x{connection.DatapathId:x}."
            : Tls is not null && !connection.CertifiedNames.Contains(name)
                ? $"Datapath id 0x{connection.DatapathId:x} is that of {name}, and the certificate does not bear that name."
                : null;

    /// <summary>Anyone can fail a handshake, so only so many are reported.</summary>
    private void Report(string subject, Exception failure, CancellationToken stopping)
    {
        int count;
        lock (_gate)
        {
            _reports = time.GetElapsedTime(_reports.Since).TotalMinutes < 1 ? _reports : (time.GetTimestamp(), 0);
            count = ++_reports.Count;
        }

        if (!stopping.IsCancellationRequested && count <= MostReportsAMinute)
        {
            Dropped?.Invoke($"{subject}: {failure.Message}");
        }
    }
}
