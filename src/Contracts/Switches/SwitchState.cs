using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>A switch as an operator sees it, read just now. A counter that the switch does not keep is null.</summary>
/// <param name="Entries">Its rules and groups, whoever installed them.</param>
/// <param name="Faults">A sentence for each port that is miswired.</param>
/// <param name="Tunnels">Those that start at it.</param>
[GenerateSerializer, Immutable, Alias("swan.switch-state")]
public sealed record SwitchState(
    string Name, int Entries, ImmutableArray<string> Faults, ImmutableArray<SwitchPortState> Ports, ImmutableArray<TunnelState> Tunnels)
{
    [Id(0)]
    public Metering Metering { get; init; }

    [Id(1)]
    public ImmutableArray<MeterState> Meters { get => field.IsDefault ? [] : field; init; }

    /// <summary>The tunnels of burst routes, and for the other classes those that carry demoted traffic.</summary>
    [Id(2)]
    public ImmutableArray<TunnelState> ExcessTunnels { get => field.IsDefault ? [] : field; init; }
}

/// <param name="Sources">Prefixes. Empty for all that no other meter of the flow takes.</param>
[GenerateSerializer, Immutable, Alias("swan.meter-state")]
public sealed record MeterState(
    string Destination, TrafficClass Class, ImmutableArray<string> Sources, double RateMbps, ulong OfferedBytes);

/// <param name="Expected">The far end by the network. Null for the host port.</param>
/// <param name="Heard">The far end by LLDP. Null if no probe has come.</param>
[GenerateSerializer, Immutable, Alias("swan.switch-port-state")]
public sealed record SwitchPortState(
    uint Port, PortCondition State, string? Expected, string? Heard, ulong? SentBytes, ulong? ReceivedBytes, ulong? Drops);

[GenerateSerializer, Immutable, Alias("swan.tunnel-state")]
public sealed record TunnelState(
    string Destination, TrafficClass Class, uint Label, uint Port, int Weight, ulong? SentPackets, ulong? SentBytes);

public enum PortCondition
{
    Up,
    Down,
    Miswired,
}
