using System.Net;
using System.Net.Sockets;

namespace SwanOrleans.Agent.Tests.Support;

/// <summary>Senders on the host. They stop with the test, and fail it if a send has failed.</summary>
internal sealed class Traffic(UnnamedNamespace host, UnnamedNamespace far) : IAsyncDisposable
{
    private static readonly byte[] Datagram = new byte[1000];

    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
    private readonly List<Task> _running = [];

    public void Send(int port, int datagrams, string to = Testbed.Nyc)
    {
        using var socket = host.CreateSocket(SocketType.Dgram);
        Send(socket, to, port, datagrams);
    }

    /// <summary>Sends datagrams, at most 8 Mbps of them, whatever becomes of them.</summary>
    public void Flood(int port, string to = Testbed.Nyc, uint user = 0, int fromPort = 0, UnnamedNamespace? from = null) => Run(async () =>
    {
        using var socket = (from ?? host).CreateSocket(SocketType.Dgram, user);
        socket.Bind(new IPEndPoint(IPAddress.Any, fromPort));
        while (true)
        {
            Send(socket, to, port, 20);
            await Task.Delay(20, _stop.Token);
        }
    });

    /// <summary>Writes to a TCP connection as fast as it will take it.</summary>
    public void Stream(int port) => Run(async () =>
    {
        using var socket = await ConnectAsync(port);
        var block = new byte[1 << 16];
        while (true)
        {
            await socket.SendAsync(block, _stop.Token);
        }
    });

    /// <summary>A connection to nyc whose other end reads all that comes.</summary>
    public async Task<Socket> ConnectAsync(int port, uint user = 0)
    {
        var (listener, socket) = (far.CreateSocket(SocketType.Stream), host.CreateSocket(SocketType.Stream, user));
        listener.Bind(new IPEndPoint(IPAddress.Parse(Testbed.Nyc), port));
        listener.Listen();
        Run(async () =>
        {
            using (listener)
            {
                await using var peer = new NetworkStream(await listener.AcceptAsync(_stop.Token), ownsSocket: true);
                await peer.CopyToAsync(System.IO.Stream.Null, _stop.Token);
            }
        });
        await socket.ConnectAsync(listener.LocalEndPoint!, _stop.Token);
        return socket;
    }

    public async ValueTask DisposeAsync()
    {
        var failures = _running.Select(task => task.Exception).OfType<Exception>().ToList();
        await _stop.CancelAsync();
        await Task.WhenAll(_running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        Assert.Empty(failures);
    }

    private static void Send(Socket socket, string to, int port, int datagrams)
    {
        for (var sent = 0; sent < datagrams; sent++)
        {
            socket.SendTo(Datagram, new IPEndPoint(IPAddress.Parse(to), port));
        }
    }

    private void Run(Func<Task> sender) => _running.Add(sender());
}
