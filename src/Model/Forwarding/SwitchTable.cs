namespace SwanOrleans.Model;

/// <summary>What a switch holds, in the controller's terms rather than OpenFlow's.</summary>
/// <param name="Entries">The room taken, in rules and groups, whoever installed them, and by the ranges that a flow still lacks.</param>
public sealed record SwitchTable(ImmutableArray<LabelRule> Labels, ImmutableArray<IngressRule> Ingress, int Entries)
{
    public bool HasRulesOf(SwitchTable other) => Labels.SequenceEqual(other.Labels) && Ingress.SequenceEqual(other.Ingress);
}

/// <summary>
/// One hop of a tunnel after its first. A tunnel keeps one label from end to end. Without an <paramref name="OutPort"/>
/// the tunnel ends here: the label comes off and the packet goes to the hosts.
/// </summary>
public readonly record struct LabelRule(uint Label, uint? OutPort)
{
    /// <summary>MPLS reserves the labels below this.</summary>
    public const uint FirstLabel = 16;

    public const uint LastLabel = (1 << 20) - 1;
}

/// <summary>How a switch splits its hosts' traffic of one class to the site <paramref name="Destination"/>.</summary>
public sealed record IngressRule(string Destination, TrafficClass Class, ImmutableArray<Bucket> Buckets)
{
    /// <summary>Null if all the traffic is treated alike.</summary>
    public Excess? Excess { get; init; }

    public bool Equals(IngressRule? other) => other is not null
        && Destination == other.Destination && Class == other.Class && Buckets.SequenceEqual(other.Buckets) && Excess == other.Excess;

    public override int GetHashCode() => HashCode.Combine(Destination, Class);
}

/// <summary>The first hop of a tunnel, and its share of the flow.</summary>
public readonly record struct Bucket(uint Label, uint Port, ushort Weight)
{
    /// <summary>Stands in a rule that was read back for traffic of which the tables do not say that it takes a tunnel.</summary>
    public static Bucket Nowhere { get; } = new(0, 0, 1);
}
