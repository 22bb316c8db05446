using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Emulation;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed class SwitchTlsTests
{
    private static readonly Network Network = NetworkFile.Parse(LiveSystem.OneLink, "network").Network;

    [Fact]
    public async Task A_switch_that_dials_in_needs_a_certificate_in_its_own_name()
    {
        using Authority authority = new(), foreign = new();
        await using var hub = new SwitchHub(TimeProvider.System) { Tls = authority.Tls(PeerNames.Silo) };
        await using var emulated = new EmulatedNetwork(Network, 0.1, TimeProvider.System);
        ConcurrentQueue<string> drops = [];
        hub.Dropped += drops.Enqueue;
        hub.Expect(Network.Switches);
        emulated.Switch("a").Tls = emulated.Switch("b").Tls = authority.Tls("a");
        emulated.Connect([hub.Listen(new(IPAddress.Loopback, 0))]);

        await Eventually.TrueAsync(() => hub.Find(1) is not null && Dropped("is that of b"));
        emulated.Switch("b").Tls = foreign.Tls("b", trusting: authority);
        await Eventually.TrueAsync(() => Dropped("that ca.crt signed"));
        Assert.Null(hub.Find(2));
        emulated.Switch("b").Tls = authority.Tls("b");
        await Eventually.TrueAsync(() => hub.Find(2) is not null);

        bool Dropped(string reason) => drops.Any(drop => drop.Contains(reason, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a", true)]
    [InlineData("b", false)]
    public async Task A_switch_that_is_dialled_needs_one_too(string certified, bool isAdmitted)
    {
        using var authority = new Authority();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await using var hub = new SwitchHub(TimeProvider.System) { Tls = authority.Tls(PeerNames.Silo) };
        var outcome = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        hub.Changed += _ => outcome.TrySetResult("admitted");
        hub.Dropped += reason => outcome.TrySetResult(reason);
        hub.Expect([Network.Switches.First() with { Address = $"tcp:{listener.LocalEndpoint}" }]);

        using var accepted = await listener.AcceptTcpClientAsync(Cancellation);
        var (tls, options) = (new SslStream(accepted.GetStream()), new SslServerAuthenticationOptions());
        authority.Tls(certified).Accept(options);
        await tls.AuthenticateAsServerAsync(options, Cancellation);
        await using var stream = new MessageStream(tls);
        await stream.WriteAsync([new Hello(), new FeaturesReply(1, 2)], Cancellation);

        Assert.Contains(isAdmitted ? "admitted" : "is that of a", await outcome.Task.WaitAsync(Cancellation), StringComparison.Ordinal);
    }
}
