namespace SwanOrleans.Model;

/// <summary>What one service wants to send from one site to another.</summary>
public sealed record Demand(string Source, string Destination, TrafficClass Class, double RateMbps)
{
    public string? Service { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>The highest rate that a burst may reach, where that is known.</summary>
    public double? PeakMbps { get; init; }

    public bool Splittable { get; init; } = true;

    public FlowKey Key => new(Source, Destination, Class);
}

/// <summary>The demands of one moment of a series. <paramref name="Time"/> is null where there is no series.</summary>
public sealed record DemandInterval(DateTimeOffset? Time, ImmutableArray<Demand> Demands);
