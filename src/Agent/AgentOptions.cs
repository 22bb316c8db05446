using SwanOrleans.Broker;

namespace SwanOrleans.Agent;

/// <param name="Site">The site that the host is in.</param>
/// <param name="Interface">The network interface by which traffic leaves for other sites.</param>
/// <param name="Services">A packet that several select belongs to the first.</param>
public sealed record AgentOptions(string Site, string Interface, ImmutableArray<SelectedService> Services)
{
    /// <summary>An MPLS label.</summary>
    public const int DefaultOverheadBytes = 4;

    /// <summary>What a packet takes up on a link between sites, beyond its frame on <see cref="Interface"/>.</summary>
    public int OverheadBytes { get; init; } = DefaultOverheadBytes;

    /// <summary>The least that is asked for while traffic is held back.</summary>
    public double OpeningMbps { get; init; } = DemandMeter.OpeningMbps;

    /// <summary>Whether a stopped agent leaves its services blocked, rather than removing its rules.</summary>
    public bool BlocksOnExit { get; init; }
}

/// <summary>A service, and the selectors that each pick some of its traffic.</summary>
public sealed record SelectedService(string Name, ImmutableArray<Selector> Selectors);
