using System.Net;
using System.Net.Sockets;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>Keeps one switch connected to each of its controllers, unless it has been told to stay away.</summary>
internal sealed class Dialler(Func<MessageStream, ControlChannel> open)
{
    /// <summary>By the real clock, as sockets are real: a test that holds the network's clock still sees switches come back.</summary>
    private static readonly TimeSpan RedialAfter = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private readonly Dictionary<IPEndPoint, CancellationTokenSource> _dialling = [];
    private Task _loops = Task.CompletedTask;

    public TlsFolder? Tls { get; set; }

    /// <summary>Dials those of <paramref name="controllers"/> that are new, and hangs up on any other.</summary>
    /// <returns>A task that ends when all the connections made so far have been given up.</returns>
    public Task Keep(IReadOnlyCollection<IPEndPoint> controllers)
    {
        lock (_gate)
        {
            foreach (var controller in _dialling.Keys.Except(controllers).ToList())
            {
                _dialling.Remove(controller, out var stop);
                _loops = Task.WhenAll(_loops, stop!.CancelAsync());
            }

            foreach (var controller in controllers.Where(controller => !_dialling.ContainsKey(controller)))
            {
                var token = (_dialling[controller] = new CancellationTokenSource()).Token;
                _loops = Task.WhenAll(_loops, Task.Run(() => DialAsync(controller, token), CancellationToken.None));
            }

            return _loops;
        }
    }

    /// <summary>A controller whose machine has vanished neither refuses a connection nor closes one, so both get a time limit.</summary>
    private static async Task ConnectAsync(Socket socket, IPEndPoint controller, CancellationToken cancellationToken)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 2);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(TimeSpan.FromSeconds(2));
        await socket.ConnectAsync(controller, limit.Token);
    }

    private async Task DialAsync(IPEndPoint controller, CancellationToken cancellationToken)
    {
        while (!cancellationToken.IsCancellationRequested)
        {
            try
            {
                using var socket = new Socket(controller.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
                await ConnectAsync(socket, controller, cancellationToken);
                Stream plain = new NetworkStream(socket, ownsSocket: true);
                await using var stream =
                    new MessageStream(Tls is { } tls ? await OpenFlowTls.ToSiloAsync(plain, tls, cancellationToken) : plain);
                await open(stream).RunAsync(cancellationToken);
            }
            catch (Exception lost) when (lost is IOException or SocketException or OperationCanceledException)
            {
                // A switch without a controller goes on forwarding, and tries again.
            }

            await Task.Delay(RedialAfter, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
