using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Where the rules of a flow's prefixes send its packets. Each needs all the entries of the one before, and more.</summary>
internal enum Treatment
{
    /// <summary>Straight to the flow's group.</summary>
    Plain,

    /// <summary>To the choice between two groups, with the mark that their host gave them.</summary>
    Marked,

    /// <summary>To the meters, and from there to that choice.</summary>
    Metered,
}

/// <summary>
/// The rules of one flow that may have an <see cref="Excess"/> (DUCE IV-D). Past table 0 the flow is known by its group's id, as metadata.
/// They are the same whether the meters remark or drop.
/// </summary>
internal sealed class ExcessLayout(Site destination, TrafficClass trafficClass, uint groupId, NetworkSwitch device)
{
    public const byte MeterTable = 2;
    public const byte ChoiceTable = 3;

    private const byte Af11 = 10;
    private const byte Af12 = 12;
    private const byte Af41 = 34;

    /// <summary>RFC 8622.</summary>
    private const byte LowerEffort = 1;

    private readonly ulong _cookie = TableLayout.CookieFor(destination.Name);

    private bool IsInteractive => trafficClass == TrafficClass.Interactive;

    /// <summary>A remark band can only raise the drop precedence of an AF code point, so packets come to it with a low one.</summary>
    private byte WithinDscp => IsInteractive ? Af41 : Af11;

    private Match OfFlow => new() { Metadata = groupId, EthType = EthTypes.Ipv4 };

    public static Treatment TreatmentOf(Excess? excess) =>
        excess is null ? Treatment.Plain : excess.Meters.IsEmpty ? Treatment.Marked : Treatment.Metered;

    /// <summary>The rules of table 0, one a prefix. Every treatment has them in the same places.</summary>
    public IEnumerable<FlowEntry> PrefixRules(Treatment treatment)
    {
        var queue = new SetQueueAction(TableLayout.QueueId(trafficClass));
        ValueList<Instruction> instructions = treatment switch
        {
            Treatment.Plain => [new ApplyActions([queue, new GroupAction(groupId)])],
            Treatment.Marked => [new ApplyActions([queue]), new WriteMetadata(groupId), new GotoTable(ChoiceTable)],
            _ => [new ApplyActions([queue, .. Remark(WithinDscp)]), new WriteMetadata(groupId), new GotoTable(MeterTable)],
        };
        return destination.Prefixes.Select(prefix => TableLayout.IngressEntry(prefix, trafficClass, _cookie, device, instructions));
    }

    /// <summary>All the rules past table 0.</summary>
    public IEnumerable<FlowEntry> LaterRules(uint excessGroupId, IReadOnlyList<(RateMeter Meter, uint Id)> meters) => meters.Count == 0
        ? [WithinRule(Treatment.Marked), ExcessRule(excessGroupId)]
        :
        [
            WithinRule(Treatment.Metered),
            ExcessRule(excessGroupId),
            MeterRule(null, meters.Where(row => row.Meter.Sources.IsEmpty).Select(row => (uint?)row.Id).FirstOrDefault()),
            .. meters.SelectMany(row => row.Meter.Sources, (row, source) => MeterRule(source, row.Id)),
        ];

    /// <param name="source">Null for all that no other rule takes. The longest prefix wins.</param>
    public FlowEntry MeterRule(IPNetwork? source, uint? meterId) => new(
        MeterTable,
        (ushort)(TableLayout.BasePriority + (source?.PrefixLength + 1 ?? 0)),
        OfFlow with { Ipv4Source = source is { } prefix ? MaskedAddress.FieldOf(prefix) : null },
        _cookie,
        meterId is { } id ? [new ApplyMeter(id), new GotoTable(ChoiceTable)] : [new GotoTable(ChoiceTable)]);

    public FlowEntry WithinRule(Treatment treatment) => new(
        ChoiceTable,
        TableLayout.BasePriority,
        OfFlow,
        _cookie,
        [new ApplyActions([.. treatment == Treatment.Metered ? Remark(trafficClass.Dscp()) : [], new GroupAction(groupId)])]);

    public FlowEntry ExcessRule(uint excessGroupId)
    {
        FlowAction[] demotion = IsInteractive ? [] : [new SetDscpAction(LowerEffort), new SetQueueAction(TableLayout.DemotedQueue)];
        return new(
            ChoiceTable,
            TableLayout.BasePriority + 1,
            OfFlow with { IpDscp = IsInteractive ? Excess.BurstDscp : Af12 },
            _cookie,
            [new ApplyActions([.. demotion, new GroupAction(excessGroupId)])]);
    }

    /// <summary>The burst route, or a twin of the flow's group that labels packets as demoted.</summary>
    public GroupEntry ExcessGroup(uint excessGroupId, ImmutableArray<Bucket> buckets) =>
        TableLayout.GroupFor(buckets, IsInteractive ? TableLayout.MplsTc(trafficClass) : TableLayout.DemotedTc, excessGroupId);

    /// <summary>Elastic traffic has the right mark both for the meter and after it.</summary>
    private FlowAction[] Remark(byte dscp) => trafficClass.Dscp() == WithinDscp ? [] : [new SetDscpAction(dscp)];
}
