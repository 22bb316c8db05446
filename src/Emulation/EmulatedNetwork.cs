using System.Net;
using System.Net.Sockets;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>Emulated switches, the links between them, and the traffic of their hosts as a fluid. Thread-safe.</summary>
public sealed class EmulatedNetwork : IAsyncDisposable
{
    private readonly DataPlane _plane;
    private readonly TimeProvider _time;
    private readonly Dictionary<Datapath, EmulatedSwitch> _switches = [];
    private readonly List<Task> _leaving = [];
    private IPEndPoint[] _controllers = [];
    private bool _disposed;

    /// <param name="scratch">The share of each link that is kept free for updates, from 0 up to but not including 1.</param>
    public EmulatedNetwork(Network network, double scratch, TimeProvider time)
    {
        CongestionJudge.Validate(scratch);
        (_plane, _time) = (new DataPlane(scratch, time), time);
        Observer = new Observer(_plane);
        Rewire(network);
    }

    public Observer Observer { get; }

    /// <summary>Has every switch, present or to come, dial these controllers from now on, and no others.</summary>
    public void Connect(IEnumerable<IPEndPoint> controllers)
    {
        IPEndPoint[] endpoints = [.. controllers];
        using var moment = _plane.Enter();
        ObjectDisposedException.ThrowIf(_disposed, this);
        _controllers = endpoints;
        foreach (var device in _switches.Values)
        {
            _ = device.Dial(endpoints);
        }
    }

    public EmulatedSwitch Switch(string name)
    {
        using var moment = _plane.Enter();
        return _switches[_plane.Topology.Datapath(name)];
    }

    /// <summary>Fails or mends a link in both directions. The switches at its ends tell their controllers.</summary>
    public void SetLinkUp(string wireName, bool up) => ChangePorts(topology => topology.SetLinkUp(wireName, up));

    /// <summary>Both directions of each link that has been failed.</summary>
    public ImmutableArray<string> CutWires()
    {
        using var moment = _plane.Enter();
        return [.. _plane.Topology.Links.Where(link => link.IsCut).Select(link => link.Wire.Name)];
    }

    /// <summary>Fails or mends the port between a switch and its site's routers, which send only to switches whose port is up.</summary>
    public void SetHostPortUp(string switchName, bool up) => ChangePorts(topology => topology.SetHostPortUp(switchName, up));

    /// <summary>Becomes another network. A switch whose datapath id stays keeps its tables, connections and faults.</summary>
    public void Rewire(Network network)
    {
        using var moment = _plane.Enter();
        _plane.ChangeTopology(topology => topology.Rewire(network, _plane.Now), rewired: true);
        _leaving.RemoveAll(task => task.IsCompletedSuccessfully);
        foreach (var gone in _switches.Keys.Except(_plane.Topology.Datapaths).ToList())
        {
            _leaving.Add(_switches[gone].Dial([]));
            _switches.Remove(gone);
        }

        foreach (var datapath in _plane.Topology.Datapaths)
        {
            var device = _switches.GetValueOrDefault(datapath) ?? (_switches[datapath] = new EmulatedSwitch(datapath, _plane, _time));
            device.Agent.AnnouncePorts();
            _ = device.Dial(_controllers);
        }
    }

    /// <summary>Sets what one host sends on a flow. A flow from or to a site that the network lacks goes nowhere.</summary>
    /// <param name="until">When it stops by itself: the end of the host's grant, or null for interactive traffic.</param>
    public void SetSending(string sender, FlowKey flow, double rateMbps, DateTimeOffset? until)
    {
        Rates.Validate(flow, rateMbps);
        using var moment = _plane.Enter();
        _plane.SetSending(sender, flow, new TimedRate(rateMbps, until));
    }

    /// <summary>Sets a host apart from now on, whether or not it is sending yet.</summary>
    public void SetTraits(string sender, SenderTraits traits)
    {
        if (traits.Address is { AddressFamily: not AddressFamily.InterNetwork })
        {
            throw new ArgumentException($"The address of {sender} must be IPv4, and is {traits.Address}.", nameof(traits));
        }

        using var moment = _plane.Enter();
        _plane.SetTraits(sender, traits);
    }

    /// <summary>Replaces the grant that a host holds. A host slows down before it takes a lower one, and speeds up after.</summary>
    public void RecordGrant(string sender, FlowKey flow, double rateMbps, DateTimeOffset until)
    {
        Rates.Validate(flow, rateMbps);
        using var moment = _plane.Enter();
        _plane.RecordGrant(sender, flow, new TimedRate(rateMbps, until));
    }

    public async ValueTask DisposeAsync()
    {
        Task closed;
        using (_plane.Enter())
        {
            (_disposed, _controllers) = (true, []);
            closed = Task.WhenAll([.. _leaving, .. _switches.Values.Select(device => device.Dial([]))]);
        }

        await closed;
    }

    private void ChangePorts(Action<Topology> change)
    {
        using var moment = _plane.Enter();
        _plane.ChangeTopology(change, rewired: false);
        foreach (var device in _switches.Values)
        {
            device.Agent.AnnouncePorts();
        }
    }
}
