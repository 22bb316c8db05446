namespace SwanOrleans.Formats;

/// <summary>What a link gets where its file states nothing.</summary>
public sealed record LinkDefaults
{
    public double? CapacityMbps { get; init; }

    /// <summary>For a link whose latency follows neither from a length nor from coordinates.</summary>
    public double? LatencyMs { get; init; }

    /// <summary>Whether a capacity that nobody states is assumed. It is a fault otherwise, since real traffic may depend on it.</summary>
    public bool MayAssume { get; init; }
}
