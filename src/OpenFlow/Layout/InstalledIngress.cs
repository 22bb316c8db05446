using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>An ingress rule as a switch holds it: its group if it has one, and those of its rules that are there and right.</summary>
/// <param name="Missing">How many rules it lacks.</param>
internal sealed record InstalledIngress(IngressRule Rule, Site Destination, uint? GroupId, ImmutableArray<FlowEntry> Rules, int Missing)
{
    /// <summary>What a repair makes of ranges, or of an excess, that are not whole, if the entries that are there leave no doubt.</summary>
    public IngressRule? Completion { get; init; }

    /// <summary>Null if all its rules go straight to its group.</summary>
    public InstalledExcess? Excess { get; init; }

    public IEnumerable<uint> Groups => new[] { GroupId, Excess?.GroupId }.OfType<uint>();
}

/// <summary>The entries past table 0 that a flow's packets can reach, as far as they are there and right.</summary>
/// <param name="Treatment">The furthest that any of its prefixes has.</param>
/// <param name="Buckets">Those of the group for the excess, if it has one.</param>
internal sealed record InstalledExcess(
    Treatment Treatment,
    uint? GroupId,
    ImmutableArray<Bucket> Buckets,
    ImmutableArray<InstalledMeter> Meters,
    ImmutableArray<FlowEntry> Rules);

/// <param name="Rules">Those that use it.</param>
internal sealed record InstalledMeter(RateMeter Meter, uint Id, ImmutableArray<FlowEntry> Rules);
