using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>Narrows the flows of the plan in force. What is null lets every flow through.</summary>
/// <param name="Service">Only flows that it has a part in, and at the rates of that part.</param>
/// <param name="Site">Only flows from or to it.</param>
/// <param name="Via">Two neighbouring sites, as <c>a&gt;b</c>. Only flows with traffic between them, in either direction.</param>
/// <param name="Search">Only flows with this in their name, in any case.</param>
[GenerateSerializer, Immutable, Alias("swan.flow-query")]
public sealed record FlowQuery(string? Service, TrafficClass? Class, string? Site, string? Via, string? Search, int Limit);

/// <param name="Matching">How many flows match, of which only the first may be listed.</param>
/// <param name="Flows">By how much they fall short, and then the largest first.</param>
[GenerateSerializer, Immutable, Alias("swan.flows-report")]
public sealed record FlowsReport(int Matching, ImmutableArray<FlowTraffic> Flows);

/// <param name="Why">What holds it back, or null if it gets what it asks.</param>
[GenerateSerializer, Immutable, Alias("swan.flow-traffic")]
public sealed record FlowTraffic(
    string Name,
    string Source,
    string Destination,
    TrafficClass Class,
    double DemandMbps,
    double RateMbps,
    string? Why,
    ImmutableArray<TunnelTraffic> Tunnels);

/// <param name="Sites">From the flow's source to its destination.</param>
[GenerateSerializer, Immutable, Alias("swan.tunnel-traffic")]
public sealed record TunnelTraffic(ImmutableArray<string> Sites, double RateMbps, double LatencyMs);
