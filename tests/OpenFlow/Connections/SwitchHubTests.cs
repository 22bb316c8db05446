using System.Net;
using System.Net.Sockets;
using static SwanOrleans.OpenFlow.Tests.HubRig;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class SwitchHubTests : IAsyncDisposable
{
    private readonly HubRig _rig = new();

    private SwitchHub Hub => _rig.Hub;

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

    [Fact]
    public async Task Connecting_a_port_status_and_hanging_up_are_each_reported()
    {
        using (var peer = await _rig.ConnectAsync(1))
        {
            await peer.WriteAsync(new PortStatus(PortReason.Modify, new(2, "p2", PortState.LinkDown)), Token);
            Assert.Equal(1UL, await _rig.NextChangeAsync());
            Assert.NotNull(Hub.Find(1));
        }

        Assert.Equal(1UL, await _rig.NextChangeAsync());
        Assert.Null(Hub.Find(1));
    }

    [Fact]
    public async Task A_switch_that_is_not_expected_or_no_longer_is_dropped()
    {
        using var stranger = await _rig.DialAsync();
        await GreetAsync(stranger, 0x99);
        Assert.Contains("0x99", await _rig.NextDropAsync());
        Assert.Null(await stranger.ReadAsync(Token));

        using var former = await _rig.ConnectAsync(2);
        Hub.Expect([Sample.Ams]);
        Assert.Null(Hub.Find(2));
        Assert.Contains("no longer in the network", await _rig.NextDropAsync());
    }

    [Fact]
    public async Task A_switch_without_1_3_is_told_so()
    {
        using var peer = await _rig.DialAsync();
        await peer.WriteAsync(new Hello(1, null), Token);
        Assert.IsType<Hello>(await peer.ReadAsync(Token));
        Assert.Equal(ErrorCode.IncompatibleVersion, Assert.IsType<ErrorMessage>(await peer.ReadAsync(Token)).Code);
        Assert.Null(await peer.ReadAsync(Token));
    }

    [Fact]
    public async Task A_peer_that_never_greets_is_dropped()
    {
        using var peer = await _rig.DialAsync();
        Assert.IsType<Hello>(await peer.ReadAsync(Token));
        _rig.Time.Advance(Hub.HandshakeTimeout);
        Assert.Contains("no handshake", await _rig.NextDropAsync());
    }

    [Fact]
    public async Task A_newer_connection_replaces_the_older()
    {
        using var first = await _rig.ConnectAsync(1);
        var older = Hub.Find(1)!;
        using var second = await _rig.ConnectAsync(1);

        Assert.Contains("replaced", await _rig.NextDropAsync());
        Assert.NotSame(older, Assert.IsType<SwitchConnection>(Hub.Find(1)));
    }

    [Fact]
    public async Task A_malformed_message_ends_that_connection_and_no_other()
    {
        using var good = await _rig.ConnectAsync(1);
        using var bad = await _rig.ConnectAsync(2);

        await bad.WriteAsync(new OpaqueMessage((byte)MessageType.PortStatus, [1]), Token);

        Assert.Equal(2UL, await _rig.NextChangeAsync());
        Assert.Null(Hub.Find(2));
        await good.WriteAsync([new OpaqueMessage(11, [1]), new EchoRequest([4, 2]) { Xid = 5 }], Token);
        Assert.Equal(new EchoReply([4, 2]) { Xid = 5 }, await good.ReadAsync(Token));
    }

    [Fact]
    public async Task A_switch_is_kept_while_it_talks_and_dropped_when_it_falls_silent()
    {
        using var peer = await _rig.ConnectAsync(1);
        for (var interval = 0; interval < 5; interval++)
        {
            _rig.Time.Advance(Hub.EchoInterval);
            Assert.IsType<EchoRequest>(await peer.ReadAsync(Token));
            await peer.WriteAsync(new EchoRequest(), Token);
            Assert.IsType<EchoReply>(await peer.ReadAsync(Token));
        }

        _rig.Time.Advance(2 * Hub.EchoInterval);
        Assert.NotNull(Hub.Find(1));
        _rig.Time.Advance(Hub.EchoInterval);
        Assert.Contains("echoes", await _rig.NextDropAsync());
    }

    [Fact]
    public async Task A_switch_with_an_address_is_dialled_until_the_right_one_answers_and_again_when_it_is_lost()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Hub.Expect([Sample.Ams with { Address = $"tcp:{listener.LocalEndpoint}" }]);

        using var wrong = await AnswerAsync(2);
        Assert.Contains("the network says 0x1", await _rig.NextDropAsync());
        for (var life = 0; life < 2; life++)
        {
            using (await AnswerAsync(1))
            {
                await _rig.NextChangeAsync();
                Assert.NotNull(Hub.Find(1));
            }

            await _rig.NextChangeAsync();
        }

        async Task<MessageStream> AnswerAsync(ulong datapathId)
        {
            while (!listener.Server.Poll(TimeSpan.FromMilliseconds(10), SelectMode.SelectRead))
            {
                Token.ThrowIfCancellationRequested();
                _rig.Time.Advance(TimeSpan.FromMilliseconds(10));
            }

            var peer = new MessageStream(new NetworkStream(await listener.AcceptSocketAsync(Token), ownsSocket: true));
            await GreetAsync(peer, datapathId);
            return peer;
        }
    }

    [Theory]
    [InlineData("127.0.0.1:6653")]
    [InlineData("tcp:6653")]
    [InlineData("tcp:127.0.0.1:0")]
    [InlineData("tcp:two words:6653")]
    public async Task A_bad_address_is_named_and_changes_nothing(string address)
    {
        using var peer = await _rig.ConnectAsync(2);
        Assert.Contains(address, Assert.Throws<FormatException>(() => Hub.Expect([Sample.Ams with { Address = address }])).Message);
        Assert.NotNull(Hub.Find(2));
    }

    [Fact]
    public void An_address_may_be_a_name_or_IPv6()
    {
        Assert.Equal(new DnsEndPoint("localhost", 6653), SwitchAddress.Parse("tcp:localhost:6653"));
        Assert.Equal(new IPEndPoint(IPAddress.IPv6Loopback, 6653), SwitchAddress.Parse("tcp:[::1]:6653"));
    }
}
