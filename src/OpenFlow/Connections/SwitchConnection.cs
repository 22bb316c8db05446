using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace SwanOrleans.OpenFlow;

/// <summary>One connection to a switch, past its handshake. It belongs to a <see cref="SwitchHub"/> and never reopens.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle, which is all that it would dispose, is never made.")]
public sealed class SwitchConnection
{
    private const int UnansweredEchoesAllowed = 2;

    private readonly MessageStream _stream;
    private readonly PendingRequests _pending = new();
    private readonly SemaphoreSlim _sending = new(1);
    private readonly TaskCompletionSource<string> _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The reader must never wait for the writer: the switch may be unable to read until its own answers have been read.
    private readonly Channel<Message> _echoes =
        Channel.CreateBounded<Message>(new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });

    private ulong _newestEpoch;
    private int _silentIntervals;
    private long _received;

    internal SwitchConnection(MessageStream stream, ulong datapathId) => (_stream, DatapathId) = (stream, datapathId);

    public ulong DatapathId { get; }

    /// <inheritdoc cref="SwitchHub.IsReadOnly"/>
    internal bool IsReadOnly { get; init; }

    /// <summary>The names in the switch's certificate.</summary>
    internal string[] CertifiedNames { get; init; } = [];

    /// <summary>How many flow tables the switch has.</summary>
    internal byte Tables { get; init; }

    /// <summary>Null until a driver has asked.</summary>
    internal MeterSupport? Meters { get; set; }

    internal Neighbours Neighbours { get; } = new();

    /// <summary>Completes when the connection has ended, with the reason.</summary>
    public Task<string> Closed => _closed.Task;

    /// <summary>Completes once the switch has said nothing for this long, although it was sent an echo.</summary>
    /// <remarks>The time is counted in ticks, so that a pause of this process is not taken for silence.</remarks>
    public async Task WhenSilentAsync(TimeSpan patience, TimeProvider time, CancellationToken cancellationToken)
    {
        const int Ticks = 10;
        for (var quiet = 0; quiet < Ticks;)
        {
            var received = Interlocked.Read(ref _received);
            await Task.Delay(patience / Ticks, time, cancellationToken).ConfigureAwait(false);
            quiet = Interlocked.Read(ref _received) == received ? quiet + 1 : 0;
            if (quiet == 1)
            {
                _echoes.Writer.TryWrite(new EchoRequest());
            }
        }
    }

    /// <summary>Sends the requests in one write, and gives what came back for each. Changes must be followed by a barrier.</summary>
    /// <param name="epoch">
    /// The sender's epoch, if it claims or writes. A switch knows roles by connection, so it cannot tell an old controller
    /// from a new one that shares this connection. That is done here.
    /// </param>
    /// <exception cref="InvalidOperationException">The connection is read-only, and one does more than ask. None has been sent.</exception>
    internal async Task<ImmutableArray<Message>[]> ExchangeAsync(
        IEnumerable<Message> messages, ulong? epoch, CancellationToken cancellationToken)
    {
        var requests = messages.Select(_pending.Open).ToList();
        try
        {
            if (IsReadOnly && requests.Find(request => !request.Message.OnlyAsks) is { Message: var write })
            {
                throw new InvalidOperationException($"Switch 0x{DatapathId:x} may only be read, so no {write.GetType().Name} is sent.");
            }

            await SendAsync(requests.Select(request => request.Message), epoch, cancellationToken).ConfigureAwait(false);
            var answered = Task.WhenAll(requests.Where(request => request.IsAlwaysAnswered).Select(request => request.Answered.Task));
            await Task.WhenAny(answered, Closed).WaitAsync(cancellationToken).ConfigureAwait(false);
            if (!answered.IsCompleted && Closed.IsCompleted)
            {
                throw new IOException($"The connection to switch 0x{DatapathId:x} has ended. {await Closed}");
            }
        }
        finally
        {
            _pending.Close(requests);
        }

        return [.. requests.Select(request => request.Answers.ToImmutableArray())];
    }

    /// <summary>Serves the connection until it ends. Calls back once it is up, on every port status, and on each new neighbour.</summary>
    internal async Task RunAsync(TimeProvider time, TimeSpan echoInterval, Action changed)
    {
        var echoing = SendEchoesAsync();
        try
        {
            using var probing = time.CreateTimer(_ => Probe(), null, echoInterval, echoInterval);
            changed();
            await ReceiveAsync(changed);
        }
        catch (IOException lost)
        {
            Close(lost.Message);
        }
        finally
        {
            Close("The switch hung up.");
            await echoing;
        }
    }

    internal void Close(string reason)
    {
        if (_closed.TrySetResult(reason))
        {
            _echoes.Writer.Complete();
            _stream.Dispose();
        }
    }

    private async Task SendAsync(IEnumerable<Message> messages, ulong? epoch, CancellationToken cancellationToken)
    {
        await _sending.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (epoch is { } sender)
            {
                _newestEpoch = sender >= _newestEpoch ? sender : throw new StaleEpochException(DatapathId, sender);
            }

            await _stream.WriteAsync(messages, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            _sending.Release();
        }
    }

    private async Task ReceiveAsync(Action portChanged)
    {
        while (await _stream.ReadAsync(CancellationToken.None) is { } message)
        {
            Volatile.Write(ref _silentIntervals, 0);
            Interlocked.Increment(ref _received);
            switch (message)
            {
                case EchoRequest echo:
                    _echoes.Writer.TryWrite(new EchoReply(echo.Data) { Xid = echo.Xid });
                    break;
                case PortStatus status:
                    Neighbours.Note(status);
                    portChanged();
                    break;
                case PacketIn packet when Neighbours.Note(packet):
                    portChanged();
                    break;
                case ErrorMessage or BarrierReply or RoleReply or MultipartReply:
                    _pending.Deliver(message);
                    break;
            }
        }
    }

    private async Task SendEchoesAsync()
    {
        try
        {
            await foreach (var echo in _echoes.Reader.ReadAllAsync())
            {
                await _stream.WriteAsync(echo, CancellationToken.None);
            }
        }
        catch (IOException lost)
        {
            Close(lost.Message);
        }
    }

    // Counting intervals, not time, means that a pause of this process is not taken for the death of every switch.
    private void Probe()
    {
        if (Interlocked.Increment(ref _silentIntervals) > UnansweredEchoesAllowed)
        {
            Close("The switch has stopped answering echoes.");
        }
        else
        {
            _echoes.Writer.TryWrite(new EchoRequest());
        }
    }
}
