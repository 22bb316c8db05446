using System.Collections.Concurrent;

namespace SwanOrleans.OpenFlow;

/// <summary>Whose probe each port of a switch last received. The connection's reader writes it, and anyone may read.</summary>
internal sealed class Neighbours
{
    private readonly ConcurrentDictionary<uint, SwitchPort> _heard = [];
    private volatile ImmutableHashSet<uint> _watched = [];

    /// <summary>Listens on these ports alone, so that a host which sends LLDP can neither name a neighbour nor cause work.</summary>
    public void Watch(IEnumerable<uint> ports) => _watched = [.. ports];

    public SwitchPort? At(uint port) => _heard.TryGetValue(port, out var sender) ? sender : null;

    /// <returns>Whether it is news.</returns>
    public bool Note(PacketIn packet)
    {
        if (packet.Context.InPort is not { } port || !_watched.Contains(port)
            || Probe.SenderOf(packet.Frame.Span) is not { } sender || At(port) == sender)
        {
            return false;
        }

        _heard[port] = sender;
        return true;
    }

    /// <summary>A cable that is pulled may be put back anywhere.</summary>
    public void Note(PortStatus status)
    {
        if (status.Reason == PortReason.Delete || status.Port.IsDown)
        {
            _heard.TryRemove(status.Port.Number, out _);
        }
    }
}
