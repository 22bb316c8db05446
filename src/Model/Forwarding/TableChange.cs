namespace SwanOrleans.Model;

/// <summary>
/// Changes to one switch that are safe in any order. Each names a result, so applying it twice does no harm.
/// </summary>
public sealed record TableChange
{
    public ImmutableArray<LabelRule> PutLabels { get; init; } = [];

    public ImmutableArray<uint> RemoveLabels { get; init; } = [];

    /// <summary>Rules to add or replace. One with no buckets is removed.</summary>
    public ImmutableArray<IngressRule> Ingress { get; init; } = [];
}
