using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace SwanOrleans.OpenFlow.Tests;

/// <summary>A hub on loopback with a clock that the test moves, and the means to play a switch to it.</summary>
internal sealed class HubRig : IAsyncDisposable
{
    private readonly Channel<ulong> _changes = Channel.CreateUnbounded<ulong>();
    private readonly Channel<string> _drops = Channel.CreateUnbounded<string>();
    private readonly IPEndPoint _address;

    public HubRig(bool isReadOnly = false)
    {
        Hub = new(Time) { IsReadOnly = isReadOnly };
        Hub.Changed += datapathId => _changes.Writer.TryWrite(datapathId);
        Hub.Dropped += reason => _drops.Writer.TryWrite(reason);
        Hub.Expect(Sample.Network.Switches);
        _address = Hub.Listen(new(IPAddress.Loopback, 0));
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public FakeTimeProvider Time { get; } = new();

    public SwitchHub Hub { get; }

    public ValueTask<ulong> NextChangeAsync() => _changes.Reader.ReadAsync(Token);

    public ValueTask<string> NextDropAsync() => _drops.Reader.ReadAsync(Token);

    public async Task<MessageStream> DialAsync()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(_address, Token);
        return new(new NetworkStream(socket, ownsSocket: true));
    }

    public async Task<MessageStream> ConnectAsync(ulong datapathId)
    {
        var peer = await DialAsync();
        await GreetAsync(peer, datapathId);
        Assert.Equal(datapathId, await NextChangeAsync());
        return peer;
    }

    public static async Task GreetAsync(MessageStream peer, ulong datapathId)
    {
        await peer.WriteAsync(new Hello(), Token);
        Assert.IsType<Hello>(await peer.ReadAsync(Token));
        var request = Assert.IsType<FeaturesRequest>(await peer.ReadAsync(Token));
        await peer.WriteAsync(new FeaturesReply(datapathId, 2) { Xid = request.Xid }, Token);
    }

    public ValueTask DisposeAsync() => Hub.DisposeAsync();
}
