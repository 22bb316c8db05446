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

    public bool IsEmpty => PutLabels.IsEmpty && RemoveLabels.IsEmpty && Ingress.IsEmpty;

    /// <summary>The part of this change that a table does not show.</summary>
    public TableChange NotIn(SwitchTable table)
    {
        var labels = table.Labels.ToDictionary(rule => rule.Label);
        var ingress = table.Ingress.ToDictionary(rule => (rule.Destination, rule.Class));
        return new TableChange
        {
            PutLabels = PutLabels.RemoveAll(rule => labels.TryGetValue(rule.Label, out var held) && held == rule),
            RemoveLabels = RemoveLabels.RemoveAll(label => !labels.ContainsKey(label)),
            Ingress = Ingress.RemoveAll(rule =>
                ingress.TryGetValue((rule.Destination, rule.Class), out var held) ? held == rule : rule.Buckets.IsEmpty),
        };
    }
}
