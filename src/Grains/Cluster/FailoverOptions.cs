namespace SwanOrleans.Grains.Cluster;

/// <summary>How soon a lost silo is replaced. Shorter times take a pause for a loss more often.</summary>
public sealed record FailoverOptions
{
    /// <summary>How long the controller may act, from before it sent a renewal of its lease.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a silo may stay silent before it is evicted.</summary>
    public TimeSpan ProbeTimeout { get; init; } = TimeSpan.FromSeconds(2.5);

    public TimeSpan RenewEvery => Lease / 4;

    /// <summary>How long a lease must be seen unchanged before another silo takes it.</summary>
    public TimeSpan TakeOverAfter => Lease + RenewEvery;
}
