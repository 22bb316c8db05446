namespace SwanOrleans.Grains.Cluster;

/// <param name="Address">Its endpoint and the time at which it started, so a silo that restarts is another.</param>
public sealed record SiloId(string Name, string Address);

/// <summary>The cluster as this silo last heard of it.</summary>
public sealed class Silos(ILocalSiloDetails local, IClusterMembershipService membership)
{
    public SiloId Self { get; } = new(local.Name, local.SiloAddress.ToParsableString());

    /// <summary>Those that are in service, by name.</summary>
    public ImmutableArray<SiloId> Active =>
    [
        .. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => new SiloId(member.Name, member.SiloAddress.ToParsableString()))
            .OrderBy(silo => silo.Name, StringComparer.Ordinal).ThenBy(silo => silo.Address, StringComparer.Ordinal),
    ];

    public IEnumerable<SiloId> Others => Active.Where(silo => silo != Self);

    public bool IsInService => membership.CurrentSnapshot.GetSiloStatus(local.SiloAddress) == SiloStatus.Active;

    /// <summary>The silo that takes over first. Every silo works out the same one.</summary>
    public SiloId? StandbyFor(SiloId? controller) => Active.FirstOrDefault(silo => silo != controller);
}
