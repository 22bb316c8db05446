using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>The counters of a switch's ports, and of each tunnel that starts at it.</summary>
public sealed record SwitchCounters(SwitchTable Table, ImmutableArray<PortStats> Ports, ImmutableArray<TunnelCounter> Tunnels);

/// <param name="Sent">Null if the switch does not count by bucket.</param>
public sealed record TunnelCounter(string Destination, TrafficClass Class, Bucket Bucket, Counter? Sent);
