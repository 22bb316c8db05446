using Orleans.Concurrency;
using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>One silo's connection to one switch.</summary>
[Alias("swan.switch")]
public interface ISwitchGrain : IGrainWithStringKey
{
    /// <param name="asker">The silo of the controller, which is to be told of any change from now on.</param>
    [Alias("is-connected")]
    Task<bool> IsConnected(string asker);

    /// <summary>Reads the tables, ports and counters. No command older than this one takes effect afterwards.</summary>
    [Alias("survey")]
    Task<SwitchReport> Survey(CommandStamp stamp);

    /// <summary>Sends the change and a barrier, and reads the tables back.</summary>
    [Alias("apply")]
    Task<SwitchAck> Apply(CommandStamp stamp, TableChange change);

    /// <summary>Null if the switch is out of this silo's reach.</summary>
    [Alias("inspect")]
    Task<SwitchState?> Inspect();

    /// <summary>A sentence for each miswired port, or null if the switch is not connected to this silo.</summary>
    [Alias("wiring-faults")]
    Task<string[]?> WiringFaults();

    /// <summary>The switch has connected, gone, or told of a port.</summary>
    [Alias("connection-changed"), OneWay]
    Task ConnectionChanged();
}

/// <summary>What is known of a switch. One that is out of reach goes on forwarding by the tables that it has.</summary>
/// <param name="Table">As last read, less any label whose removal is in doubt. Null if it has never been read.</param>
/// <param name="InDoubt">Ingress rules that were sent and may or may not have replaced those in the table.</param>
[GenerateSerializer, Immutable, Alias("swan.switch-report")]
public sealed record SwitchReport(
    string Name,
    bool IsReachable,
    SwitchTable? Table,
    ImmutableArray<IngressRule> InDoubt,
    ImmutableHashSet<uint> DownPorts,
    ImmutableArray<IngressCounter> Counters)
{
    /// <summary>As the switch last gave it.</summary>
    [Id(0)]
    public Metering Metering { get; init; }
}

/// <param name="Missing">The part of the change that was not seen in the tables afterwards.</param>
/// <param name="Error">Why, where anything is missing.</param>
/// <param name="FullAtEntries">The entries that it held, if it said that it had room for no more.</param>
[GenerateSerializer, Immutable, Alias("swan.switch-ack")]
public sealed record SwitchAck(TableChange Missing, string? Error, int? FullAtEntries = null)
{
    /// <summary>As read back, if it could be.</summary>
    [Id(0)]
    public SwitchTable? Table { get; init; }
}
