using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

// Model depends on nothing, so its forwarding types travel between silos as these.

[GenerateSerializer, Immutable, Alias("swan.ingress-rule")]
internal readonly record struct IngressRuleSurrogate(string Destination, TrafficClass Class, (uint, uint, ushort)[] Buckets);

[GenerateSerializer, Immutable, Alias("swan.switch-table")]
internal readonly record struct SwitchTableSurrogate((uint, uint?)[] Labels, ImmutableArray<IngressRule> Ingress, int Entries);

[GenerateSerializer, Immutable, Alias("swan.table-change")]
internal readonly record struct TableChangeSurrogate((uint, uint?)[] Put, ImmutableArray<uint> Remove, ImmutableArray<IngressRule> Ingress);

[GenerateSerializer, Immutable, Alias("swan.ingress-counter")]
internal readonly record struct IngressCounterSurrogate(string Destination, TrafficClass Class, ulong Bytes, TimeSpan Age);

[RegisterConverter]
internal sealed class ForwardingConverter :
    IConverter<IngressRule, IngressRuleSurrogate>,
    IConverter<SwitchTable, SwitchTableSurrogate>,
    IConverter<TableChange, TableChangeSurrogate>,
    IConverter<IngressCounter, IngressCounterSurrogate>
{
    public IngressRuleSurrogate ConvertToSurrogate(in IngressRule value) =>
        new(value.Destination, value.Class, [.. value.Buckets.Select(bucket => (bucket.Label, bucket.Port, bucket.Weight))]);

    public IngressRule ConvertFromSurrogate(in IngressRuleSurrogate surrogate) =>
        new(surrogate.Destination, surrogate.Class, [.. surrogate.Buckets.Select(row => new Bucket(row.Item1, row.Item2, row.Item3))]);

    public SwitchTableSurrogate ConvertToSurrogate(in SwitchTable value) => new(Pack(value.Labels), value.Ingress, value.Entries);

    public SwitchTable ConvertFromSurrogate(in SwitchTableSurrogate surrogate) =>
        new(Unpack(surrogate.Labels), surrogate.Ingress, surrogate.Entries);

    public TableChangeSurrogate ConvertToSurrogate(in TableChange value) => new(Pack(value.PutLabels), value.RemoveLabels, value.Ingress);

    public TableChange ConvertFromSurrogate(in TableChangeSurrogate surrogate) =>
        new() { PutLabels = Unpack(surrogate.Put), RemoveLabels = surrogate.Remove, Ingress = surrogate.Ingress };

    public IngressCounterSurrogate ConvertToSurrogate(in IngressCounter value) =>
        new(value.Destination, value.Class, value.Bytes, value.Age);

    public IngressCounter ConvertFromSurrogate(in IngressCounterSurrogate surrogate) =>
        new(surrogate.Destination, surrogate.Class, surrogate.Bytes, surrogate.Age);

    private static (uint, uint?)[] Pack(ImmutableArray<LabelRule> rules) => [.. rules.Select(rule => (rule.Label, rule.OutPort))];

    private static ImmutableArray<LabelRule> Unpack((uint Label, uint? OutPort)[] rows) =>
        [.. rows.Select(row => new LabelRule(row.Label, row.OutPort))];
}
