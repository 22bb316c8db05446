using System.Buffers.Binary;
using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>Follows a flow's packets from switch to switch, down every branch that they take.</summary>
internal sealed class FlowTracer : IPacketListener
{
    /// <summary>A loop that pushes a label on each turn never repeats a packet. The largest TTL ends it.</summary>
    private const int MaxHops = 255;

    private readonly Topology _topology;
    private readonly FlowKey _flow;
    private readonly FlowTrace _trace = new();
    private readonly List<(LinkState Link, MplsHeader? Labels)> _path = [];
    private Branch _branch = null!;
    private Hop? _hop;
    private double _latencyMs;

    private FlowTracer(Topology topology, FlowKey flow) => (_topology, _flow) = (topology, flow);

    public static FlowTrace Trace(Topology topology, FlowKey flow, IEnumerable<Origin> origins)
    {
        var tracer = new FlowTracer(topology, flow);
        foreach (var origin in origins)
        {
            tracer.Follow(new Branch(origin), () => tracer.Send(origin));
        }

        return tracer._trace;
    }

    public void Read(TablePlace place) => _trace.Reads.Add(place);

    public void Hit(FlowRule rule, double share)
    {
        _branch.Rules.Add((rule, _latencyMs));
        _branch.Counters.Add((rule.Counter, share));
    }

    public void Divide(Meter meter, double share, Action within, Action? above)
    {
        _trace.Offers.Add((meter, _branch, share));
        Follow(new Branch(_branch.Origin, (_branch, meter, false)), within);
        if (above is not null)
        {
            Follow(new Branch(_branch.Origin, (_branch, meter, true)), above);
        }
    }

    public void Drop(Datapath datapath, string reason) => _branch.Fault ??= $"{reason} at switch {datapath.Description.Name}";

    public void Output(Datapath datapath, Port port, Packet packet, double share)
    {
        if (!port.IsUp)
        {
            return;
        }

        _branch.Counters.Add((port.Transmitted, share));
        if (port.Number == datapath.Description.HostPort)
        {
            Deliver(datapath, packet, share);
        }
        else if (port.Outgoing is not { } link)
        {
            Drop(datapath, $"is sent against the one-way link on port {port.Number}");
        }
        else if (_path.Count == MaxHops || _path.Contains((link, packet.Top)))
        {
            Drop(datapath, "goes round a loop");
        }
        else if (link.IsUp)
        {
            Cross(link, packet, share);
        }
    }

    private static long Size(IPNetwork prefix) => 1L << (32 - prefix.PrefixLength);

    private static uint FirstHost(IPNetwork prefix, int range, int ranges) =>
        Number(prefix.BaseAddress) + (uint)(Size(prefix) * range / ranges) + (Size(prefix) > ranges ? 1u : 0u);

    private static uint Number(IPAddress address) => BinaryPrimitives.ReadUInt32BigEndian(address.GetAddressBytes());

    private void Follow(Branch branch, Action trace)
    {
        var before = _branch;
        _trace.Branches.Add(_branch = branch);
        trace();
        _branch = before;
    }

    private void Send(Origin origin)
    {
        var ingress = _topology.InService(_flow.Source);
        var prefixes = _topology.Network.FindSite(_flow.Destination)?.Prefixes ?? [];
        var addresses = prefixes.Sum(Size);
        var source = origin.Address is { } address ? Number(address)
            : _topology.Network.FindSite(_flow.Source) is { Prefixes: [var first, ..] } ? FirstHost(first, 0, 1)
            : 0;
        var dscp = origin.IsBurst ? Excess.BurstDscp : _flow.Class.Dscp();
        foreach (var datapath in ingress)
        {
            // Traffic is spread evenly over the addresses, and one packet stands for all that the switch cannot tell apart.
            var ranges = datapath.Description.Ranges ?? 1;
            foreach (var (prefix, range) in prefixes.SelectMany(_ => Enumerable.Range(0, ranges), (prefix, range) => (prefix, range)))
            {
                var packet = new Packet(datapath.Description.HostPort, source, FirstHost(prefix, range, ranges), dscp, null);
                Arrive(datapath, packet, (double)Size(prefix) / addresses / (ingress.Length * ranges));
            }
        }
    }

    private void Arrive(Datapath datapath, Packet packet, double share)
    {
        _branch.Counters.Add((datapath.Ports[packet.InPort].Received, share));
        new Pipeline(datapath, this).Process(packet, share);
    }

    private void Cross(LinkState link, Packet packet, double share)
    {
        var latencyBeforeMs = _latencyMs;
        _branch.Hops.Add(_hop = new Hop(link, packet.Queue, share, _hop));
        _path.Add((link, packet.Top));
        _latencyMs += link.Wire.LatencyMs;
        Arrive(_topology.Datapath(link.Wire.To), packet.ArrivingAt(link.Wire.ToPort), share);
        (_latencyMs, _hop) = (latencyBeforeMs, _hop.Previous);
        _path.RemoveAt(_path.Count - 1);
    }

    private void Deliver(Datapath datapath, Packet packet, double share)
    {
        if (_topology.Network.SiteOf(datapath.Description.Name).Name != _flow.Destination)
        {
            Drop(datapath, "is delivered to the wrong site");
        }
        else if (packet.Top is { } top)
        {
            Drop(datapath, $"reaches the hosts still under label {top.Label}");
        }
        else
        {
            _branch.Deliveries.Add((_hop, share));
        }
    }
}
