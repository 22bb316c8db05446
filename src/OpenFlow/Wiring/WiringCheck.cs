using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>The far end of one port's cable, as the network has it and as a probe showed it.</summary>
/// <param name="Expected">In words, such as "ams port 2".</param>
/// <param name="Heard">In the same words. Null if no probe has come, which proves nothing: a circuit may not carry LLDP.</param>
public sealed record PortWiring(uint Port, string Expected, string? Heard)
{
    public bool IsMiswired => Heard is not null && Heard != Expected;
}

/// <summary>Checks one switch's cables against the network.</summary>
public sealed class WiringCheck(SwitchConnection connection, Network network, NetworkSwitch device)
{
    private readonly Dictionary<uint, (string Switch, uint Port)> _farEnds = network.Wires
        .Where(wire => wire.From == device.Name).Select(wire => (Port: wire.FromPort, Far: (wire.To, wire.ToPort)))
        .Concat(network.Wires.Where(wire => wire.To == device.Name).Select(wire => (Port: wire.ToPort, Far: (wire.From, wire.FromPort))))
        .DistinctBy(end => end.Port).ToDictionary();

    /// <summary>Each port that the network wires to another switch.</summary>
    public IEnumerable<PortWiring> Ports => _farEnds.OrderBy(end => end.Key).Select(end => new PortWiring(
        end.Key,
        Describe(end.Value.Switch, end.Value.Port),
        connection.Neighbours.At(end.Key) is { } heard ? Describe(NameOf(heard.DatapathId), heard.Port) : null));

    /// <summary>A sentence for each port that is miswired.</summary>
    public IEnumerable<string> Faults => Ports.Where(port => port.IsMiswired)
        .Select(port => $"{Describe(device.Name, port.Port)} is cabled to {port.Heard}, and the network says {port.Expected}.");

    /// <summary>Sends a probe out of each wired port, and from now on heeds those that come in.</summary>
    internal Task ProbeAsync(ulong epoch, CancellationToken cancellationToken)
    {
        connection.Neighbours.Watch(_farEnds.Keys);
        return connection.ExchangeAsync(
            _farEnds.Keys.Select(port => new PacketOut([new OutputAction(port)], Probe.From(new(device.DatapathId, port)))),
            epoch,
            cancellationToken);
    }

    private static string Describe(string switchName, uint port) => $"{switchName} port {port}";

    private string NameOf(ulong datapathId) =>
        network.Switches.FirstOrDefault(other => other.DatapathId == datapathId)?.Name ?? $"datapath 0x{datapathId:x}";
}
