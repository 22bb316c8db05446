using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace SwanOrleans.Lab;

/// <summary>Carries TCP connections from one namespace to another, so that no device or route has to join them.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly TimeSpan _delay;
    private readonly Task _accepting;

    /// <param name="listener">Not yet bound. The relay owns it.</param>
    /// <param name="open">Gives a socket on the far side.</param>
    /// <param name="delay">How long bytes take, each way.</param>
    /// <exception cref="IOException">The address is taken.</exception>
    public Relay(Socket listener, IPEndPoint address, Func<Socket> open, EndPoint target, TimeSpan delay = default)
    {
        _delay = delay;
        try
        {
            listener.Bind(address);
            listener.Listen();
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw new IOException($"Could not listen on {address}: {failure.Message}.", failure);
        }

        _accepting = AcceptAsync(listener, open, target);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }

    private async Task AcceptAsync(Socket listener, Func<Socket> open, EndPoint target)
    {
        var carrying = new List<Task>();
        try
        {
            while (true)
            {
                var near = await listener.AcceptAsync(_stopping.Token);
                carrying.RemoveAll(task => task.IsCompleted);
                carrying.Add(CarryAsync(near, open, target));
            }
        }
        finally
        {
            listener.Dispose();
            await Task.WhenAll(carrying);
        }
    }

    private async Task CarryAsync(Socket accepted, Func<Socket> open, EndPoint target)
    {
        using var near = accepted;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(_stopping.Token);
        try
        {
            using var far = open();
            near.NoDelay = far.NoDelay = true;
            await far.ConnectAsync(target, ending.Token);
            await foreach (var part in Task.WhenEach([.. Copy(near, far, ending.Token), .. Copy(far, near, ending.Token)]))
            {
                await part;
            }
        }
        catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException)
        {
            // The caller is hung up on, and tries again as it would after a refusal.
            await ending.CancelAsync();
        }
    }

    /// <summary>One direction, as a reader and a writer with a line between them on which bytes wait out the delay.</summary>
    private Task[] Copy(Socket from, Socket to, CancellationToken ending)
    {
        var line = Channel.CreateBounded<(byte[] Bytes, Task Due)>(256);
        return [ReadAsync(), WriteAsync()];

        async Task ReadAsync()
        {
            var buffer = new byte[16_384];
            while (await from.ReceiveAsync(buffer, ending) is var count and > 0)
            {
                await line.Writer.WriteAsync((buffer[..count], Task.Delay(_delay, ending)), ending);
            }

            line.Writer.Complete();
        }

        async Task WriteAsync()
        {
            await foreach (var (bytes, due) in line.Reader.ReadAllAsync(ending))
            {
                await due;
                await to.SendAsync(bytes, ending);
            }

            to.Shutdown(SocketShutdown.Send);
        }
    }
}
