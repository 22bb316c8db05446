using System.Net;
using System.Net.Sockets;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Lab;

/// <summary>The lab's only ways in and out: from bridges to their controllers, and from hosts to the API.</summary>
internal sealed class Relays : IAsyncDisposable
{
    private readonly List<Relay> _relays = [];

    /// <summary>On the bridges' own loopback, each connection has a port of its own.</summary>
    private int _nextPort = 6653;

    public void AddServers(IEnumerable<LabHost> hosts, IEnumerable<DnsEndPoint> servers) => _relays.AddRange(
        from host in hosts
        from server in servers.DistinctBy(server => server.Port)
        select new Relay(host.Namespace.OpenSocket(SocketType.Stream), new(IPAddress.Loopback, server.Port), OpenHere, server));

    /// <returns>The switch's controllers, in the notation of <c>ovs-vsctl</c>.</returns>
    public List<string> AddControllers(NetworkNamespace bridges, NetworkSwitch device, LabOptions options)
    {
        var delay = options.Delays.GetValueOrDefault(device.Name);
        return device.Address is { } address
            ? [Dialled((IPEndPoint)SwitchAddress.Parse(address))]
            : [.. options.Controllers.Select(Dialling)];

        string Dialled(IPEndPoint outside)
        {
            var inside = new IPEndPoint(IPAddress.Loopback, _nextPort++);
            _relays.Add(new Relay(OpenHere(), outside, () => bridges.OpenSocket(SocketType.Stream), inside, delay));
            return $"ptcp:{inside.Port}:{inside.Address}";
        }

        string Dialling(EndPoint controller)
        {
            var inside = new IPEndPoint(IPAddress.Loopback, _nextPort++);
            _relays.Add(new Relay(bridges.OpenSocket(SocketType.Stream), inside, OpenHere, controller, delay));
            return $"tcp:{inside}";
        }
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_relays.Select(relay => relay.DisposeAsync().AsTask()));

    private static Socket OpenHere() => new(SocketType.Stream, ProtocolType.Tcp);
}
