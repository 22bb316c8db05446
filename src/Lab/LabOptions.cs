using System.Net;

namespace SwanOrleans.Lab;

public sealed record LabOptions
{
    /// <summary>It begins the name of each namespace, so that several labs can stand side by side.</summary>
    public string Name { get; init; } = "swan";

    public int HostsPerSite { get; init; } = 1;

    /// <summary>What every switch without an address dials.</summary>
    public ImmutableArray<EndPoint> Controllers { get; init; } = [];

    /// <summary>By switch, how long its OpenFlow messages take each way.</summary>
    public IReadOnlyDictionary<string, TimeSpan> Delays { get; init; } = ImmutableDictionary<string, TimeSpan>.Empty;

    /// <summary>Servers that each host finds on its own loopback, at the same port.</summary>
    public ImmutableArray<DnsEndPoint> Servers { get; init; } = [];
}
