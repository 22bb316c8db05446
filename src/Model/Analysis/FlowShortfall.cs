namespace SwanOrleans.Model;

public enum ShortfallCause
{
    /// <summary>Its tunnels are full.</summary>
    FullLinks,

    /// <summary>Its tunnels are full. There is a way with room, which is not among the shortest paths that it may choose from.</summary>
    PathLimit,

    /// <summary>Its one tunnel is full, and another of its paths has room.</summary>
    Unsplittable,

    /// <summary>Full tables deny it a tunnel, or a further one on a path that has room.</summary>
    RuleTables,

    NoPath,

    /// <summary>Nothing is full. The plan may give a reason.</summary>
    Other,
}

/// <summary>Why a flow gets less than it asked.</summary>
public sealed record FlowShortfall(PlannedFlow Planned, ShortfallCause Cause)
{
    public double ShortMbps => Planned.Flow.DemandMbps - Planned.RateMbps;

    /// <summary>The bottlenecks of its tunnels.</summary>
    public ImmutableArray<FullLink> Links { get; init; } = [];

    /// <summary>The switches whose tables have no room for it.</summary>
    public ImmutableArray<string> Tables { get; init; } = [];
}

/// <summary>A link that has no more room for one class, and what takes its capacity. Lower classes give way, and do not count.</summary>
public sealed record FullLink(
    Link Link, TrafficClass Class, double ClassMbps, double HigherClassesMbps, double ScratchMbps, double HeadroomMbps);
