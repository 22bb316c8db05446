using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace SwanOrleans.OpenFlow;

/// <summary>Frames messages on a stream, which it owns. One caller may read while any number write.</summary>
/// <remarks>A connection that is lost or disposed shows as an <see cref="IOException"/>.</remarks>
[SuppressMessage("Naming", "CA1711", Justification = "It is a stream, of messages rather than bytes.")]
public sealed class MessageStream(Stream stream) : IDisposable, IAsyncDisposable
{
    private readonly SemaphoreSlim _writing = new(1);
    private readonly MessageDecoder _decoder = new();
    private readonly byte[] _buffer = new byte[ushort.MaxValue];
    private int _start;
    private int _end;

    /// <summary>The next message, or null when the peer has closed the stream between messages.</summary>
    /// <exception cref="MalformedMessageException">The peer sent something else.</exception>
    public async ValueTask<Message?> ReadAsync(CancellationToken cancellationToken)
    {
        if (!await FillAsync(MessageCodec.HeaderBytes, cancellationToken).ConfigureAwait(false))
        {
            return null;
        }

        int length = BinaryPrimitives.ReadUInt16BigEndian(_buffer.AsSpan(_start + 2));
        await FillAsync(length, cancellationToken).ConfigureAwait(false);
        var message = _decoder.Read(_buffer.AsSpan(_start, length));
        _start += length;
        return message;
    }

    public ValueTask WriteAsync(Message message, CancellationToken cancellationToken) => WriteAsync([message], cancellationToken);

    /// <summary>Sends the messages in one write, with no others between them.</summary>
    public async ValueTask WriteAsync(IEnumerable<Message> messages, CancellationToken cancellationToken)
    {
        var writer = new WireWriter();
        foreach (var message in messages)
        {
            MessageEncoder.Write(writer, message);
        }

        await _writing.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await stream.WriteAsync(writer.Written, cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // Half a message may have gone out, and the peer would take the next one for the other half.
            Dispose();
            throw;
        }
        catch (ObjectDisposedException closed)
        {
            throw Closed(closed);
        }
        finally
        {
            _writing.Release();
        }
    }

    public void Dispose() => stream.Dispose();

    public ValueTask DisposeAsync() => stream.DisposeAsync();

    private static IOException Closed(ObjectDisposedException cause) => new("The connection is closed.", cause);

    private async ValueTask<bool> FillAsync(int count, CancellationToken cancellationToken)
    {
        while (_end - _start < count)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int read;
            try
            {
                read = await stream.ReadAsync(_buffer.AsMemory(_end), cancellationToken).ConfigureAwait(false);
            }
            catch (ObjectDisposedException closed)
            {
                throw Closed(closed);
            }

            if (read == 0)
            {
                return _end == 0 ? false : throw new MalformedMessageException("The connection ended in the middle of a message.");
            }

            _end += read;
        }

        return true;
    }
}
