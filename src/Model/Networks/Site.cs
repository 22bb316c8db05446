using System.Net;

namespace SwanOrleans.Model;

/// <summary>A datacentre. Its routers spread outgoing traffic evenly over those of its switches that work (SWAN 4.2).</summary>
/// <param name="Prefixes">The IPv4 ranges of its hosts.</param>
public sealed record Site(string Name, ImmutableArray<NetworkSwitch> Switches, ImmutableArray<IPNetwork> Prefixes)
{
    public Coordinates? Location { get; init; }
}
