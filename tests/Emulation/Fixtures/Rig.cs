using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation.Tests;

/// <summary>An emulated network on a clock of its own, whose switches dial bare <see cref="Peer"/>s on loopback.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private readonly TcpListener[] _listeners;
    private readonly List<Peer> _peers = [];
    private readonly Dictionary<(int Controller, ulong DatapathId), Peer> _unclaimed = [];
    private Network _network;

    public Rig(string links, int? rules = null, int controllers = 1)
    {
        _network = Networks.Of(links, rules);
        _listeners = [.. Enumerable.Range(0, controllers).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        Array.ForEach(_listeners, listener => listener.Start());
        Emulated = new EmulatedNetwork(_network, 0.1, Time);
        Emulated.Connect(_listeners.Select(listener => (IPEndPoint)listener.LocalEndpoint));
    }

    public FakeTimeProvider Time { get; } = new();

    public EmulatedNetwork Emulated { get; }

    public Observer Observer => Emulated.Observer;

    public void Rewire(string links) => Emulated.Rewire(_network = Networks.Of(links));

    /// <summary>Sends interactive traffic, which needs no grant, at just its estimate.</summary>
    public void Send(string source, string destination, double rateMbps)
    {
        var flow = new FlowKey(source, destination, TrafficClass.Interactive);
        Observer.Believe(new Dictionary<FlowKey, double> { [flow] = rateMbps });
        Emulated.SetSending("host", flow, rateMbps, null);
    }

    /// <summary>The next connection that the switch makes to that controller.</summary>
    public async Task<Peer> AcceptAsync(string name, int controller = 0)
    {
        Peer? wanted;
        while (!_unclaimed.Remove((controller, _network.FindSwitch(name)!.DatapathId), out wanted))
        {
            var peer = await AcceptAnyAsync(controller);
            var replies = await peer.AskAsync(new Hello(), new FeaturesRequest());
            _unclaimed[(controller, replies.OfType<FeaturesReply>().Single().DatapathId)] = peer;
        }

        return wanted;
    }

    public async Task<Peer> AcceptMasterAsync(string name, int controller = 0, ulong epoch = 1)
    {
        var peer = await AcceptAsync(name, controller);
        await peer.AskAsync(new RoleRequest(ControllerRole.Master, epoch));
        return peer;
    }

    public async Task<Peer> AcceptAnyAsync(int controller = 0)
    {
        _peers.Add(new Peer(await _listeners[controller].AcceptSocketAsync(TestContext.Current.CancellationToken)));
        return _peers[^1];
    }

    public async ValueTask DisposeAsync()
    {
        await Emulated.DisposeAsync();
        _peers.ForEach(peer => peer.Dispose());
        Array.ForEach(_listeners, listener => listener.Dispose());
    }
}
