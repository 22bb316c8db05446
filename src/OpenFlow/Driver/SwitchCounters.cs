using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>The counters of a switch's ports, and of the buckets of its splits.</summary>
public sealed record SwitchCounters(SwitchTable Table, ImmutableArray<PortStats> Ports, ImmutableArray<BucketCounter> Buckets)
{
    /// <summary>The buckets of burst routes, and those that demoted traffic takes.</summary>
    public ImmutableArray<BucketCounter> ExcessBuckets { get; init; } = [];

    public ImmutableArray<IngressCounter> Ingress { get; init; } = [];
}

/// <param name="Sent">Null if the switch does not count by bucket.</param>
public sealed record BucketCounter(string Destination, TrafficClass Class, Bucket Bucket, Counter? Sent);
