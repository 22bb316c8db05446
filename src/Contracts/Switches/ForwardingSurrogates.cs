using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

// Model depends on nothing, so its forwarding types travel between silos as these.

[GenerateSerializer, Immutable, Alias("swan.ingress-rule")]
internal readonly record struct IngressRuleSurrogate(
    string Destination, TrafficClass Class, (uint, uint, ushort)[] Buckets, ExcessSurrogate? Excess);

[GenerateSerializer, Immutable, Alias("swan.excess")]
internal sealed record ExcessSurrogate((uint RateKbps, string[] Sources)[] Meters, (uint, uint, ushort)[] Buckets);

[GenerateSerializer, Immutable, Alias("swan.switch-table")]
internal readonly record struct SwitchTableSurrogate((uint, uint?)[] Labels, ImmutableArray<IngressRule> Ingress, int Entries);

[GenerateSerializer, Immutable, Alias("swan.table-change")]
internal readonly record struct TableChangeSurrogate((uint, uint?)[] Put, ImmutableArray<uint> Remove, ImmutableArray<IngressRule> Ingress);

[GenerateSerializer, Immutable, Alias("swan.ingress-counter")]
internal readonly record struct IngressCounterSurrogate(
    string Destination, TrafficClass Class, ulong Bytes, TimeSpan Age, (string[] Sources, ulong Bytes, TimeSpan Age)[]? Meters);

[RegisterConverter]
internal sealed class ForwardingConverter :
    IConverter<IngressRule, IngressRuleSurrogate>,
    IConverter<SwitchTable, SwitchTableSurrogate>,
    IConverter<TableChange, TableChangeSurrogate>,
    IConverter<IngressCounter, IngressCounterSurrogate>
{
    public IngressRuleSurrogate ConvertToSurrogate(in IngressRule value) =>
        new(value.Destination, value.Class, Pack(value.Buckets), Pack(value.Excess));

    public IngressRule ConvertFromSurrogate(in IngressRuleSurrogate surrogate) =>
        new(surrogate.Destination, surrogate.Class, Unpack(surrogate.Buckets)) { Excess = Unpack(surrogate.Excess) };

    public SwitchTableSurrogate ConvertToSurrogate(in SwitchTable value) => new(Pack(value.Labels), value.Ingress, value.Entries);

    public SwitchTable ConvertFromSurrogate(in SwitchTableSurrogate surrogate) =>
        new(Unpack(surrogate.Labels), surrogate.Ingress, surrogate.Entries);

    public TableChangeSurrogate ConvertToSurrogate(in TableChange value) => new(Pack(value.PutLabels), value.RemoveLabels, value.Ingress);

    public TableChange ConvertFromSurrogate(in TableChangeSurrogate surrogate) =>
        new() { PutLabels = Unpack(surrogate.Put), RemoveLabels = surrogate.Remove, Ingress = surrogate.Ingress };

    public IngressCounterSurrogate ConvertToSurrogate(in IngressCounter value) =>
        new(value.Destination, value.Class, value.Bytes, value.Age,
            [.. value.Meters.Select(row => (Pack(row.Sources), row.Bytes, row.Age))]);

    public IngressCounter ConvertFromSurrogate(in IngressCounterSurrogate surrogate) =>
        new(surrogate.Destination, surrogate.Class, surrogate.Bytes, surrogate.Age)
        {
            Meters = [.. (surrogate.Meters ?? []).Select(row => new MeterCounter(Unpack(row.Sources), row.Bytes, row.Age))],
        };

    private static (uint, uint?)[] Pack(ImmutableArray<LabelRule> rules) => [.. rules.Select(rule => (rule.Label, rule.OutPort))];

    private static ImmutableArray<LabelRule> Unpack((uint Label, uint? OutPort)[] rows) =>
        [.. rows.Select(row => new LabelRule(row.Label, row.OutPort))];

    private static (uint, uint, ushort)[] Pack(ImmutableArray<Bucket> buckets) =>
        [.. buckets.Select(bucket => (bucket.Label, bucket.Port, bucket.Weight))];

    private static ImmutableArray<Bucket> Unpack((uint Label, uint Port, ushort Weight)[] rows) =>
        [.. rows.Select(row => new Bucket(row.Label, row.Port, row.Weight))];

    private static string[] Pack(ImmutableArray<IPNetwork> prefixes) => [.. prefixes.Select(prefix => prefix.ToString())];

    private static ImmutableArray<IPNetwork> Unpack(string[] prefixes) => [.. prefixes.Select(prefix => IPNetwork.Parse(prefix))];

    private static ExcessSurrogate? Pack(Excess? excess) =>
        excess is null ? null : new([.. excess.Meters.Select(meter => (meter.RateKbps, Pack(meter.Sources)))], Pack(excess.Buckets));

    private static Excess? Unpack(ExcessSurrogate? excess) => excess is null
        ? null
        : new([.. excess.Meters.Select(row => new RateMeter(row.RateKbps, Unpack(row.Sources)))], Unpack(excess.Buckets));
}
