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
    private double _latencyMs;

    private FlowTracer(Topology topology, FlowKey flow) => (_topology, _flow) = (topology, flow);

    public static FlowTrace Trace(Topology topology, FlowKey flow)
    {
        var tracer = new FlowTracer(topology, flow);
        var ingress = topology.InService(flow.Source);
        var prefixes = topology.Network.FindSite(flow.Destination)?.Prefixes ?? [];
        var addresses = prefixes.Sum(Size);
        foreach (var datapath in ingress)
        {
            // Traffic is spread evenly over the addresses, and one packet stands for all that the switch cannot tell apart.
            var ranges = datapath.Description.Ranges ?? 1;
            foreach (var (prefix, range) in prefixes.SelectMany(_ => Enumerable.Range(0, ranges), (prefix, range) => (prefix, range)))
            {
                var packet = new Packet(datapath.Description.HostPort, FirstHost(prefix, range, ranges), flow.Class.Dscp(), null);
                tracer.Arrive(datapath, packet, (double)Size(prefix) / addresses / (ingress.Length * ranges));
            }
        }

        return tracer._trace;
    }

    public void Read(TablePlace place) => _trace.Reads.Add(place);

    public void Hit(FlowRule rule, double share)
    {
        _trace.Rules.Add((rule, _latencyMs));
        _trace.Counters.Add((rule.Counter, share));
    }

    public void Drop(Datapath datapath, string reason) => _trace.Fault ??= $"{reason} at switch {datapath.Description.Name}";

    public void Output(Datapath datapath, Port port, Packet packet, double share)
    {
        if (!port.IsUp)
        {
            return;
        }

        _trace.Counters.Add((port.Transmitted, share));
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
        BinaryPrimitives.ReadUInt32BigEndian(prefix.BaseAddress.GetAddressBytes())
        + (uint)(Size(prefix) * range / ranges) + (Size(prefix) > ranges ? 1u : 0u);

    private void Arrive(Datapath datapath, Packet packet, double share)
    {
        _trace.Counters.Add((datapath.Ports[packet.InPort].Received, share));
        new Pipeline(datapath, this).Process(packet, share);
    }

    private void Cross(LinkState link, Packet packet, double share)
    {
        var latencyBeforeMs = _latencyMs;
        _trace.Links.Add((link, share));
        _path.Add((link, packet.Top));
        _latencyMs += link.Wire.LatencyMs;
        Arrive(_topology.Datapath(link.Wire.To), packet with { InPort = link.Wire.ToPort }, share);
        _latencyMs = latencyBeforeMs;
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
            _trace.Delivered += share;
        }
    }
}
