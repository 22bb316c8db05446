using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Reads a flow's <see cref="Excess"/> back, also when a change has stopped halfway.</summary>
internal sealed class ExcessReading(InstalledTables tables)
{
    private readonly ILookup<ulong?, FlowEntry> _meterRules =
        tables.OtherRules.Where(rule => rule.TableId == ExcessLayout.MeterTable).ToLookup(rule => rule.Match.Metadata);

    // A group or a meter serves one flow. Any other claim is a stray.
    private readonly HashSet<uint?> _claimedGroups = [.. tables.Ingress.Values.Select(held => held.GroupId)];
    private readonly HashSet<uint> _claimedMeters = [];

    /// <summary>
    /// An excess that is not whole lists every tunnel that its group has, of whatever class, and <see cref="Bucket.Nowhere"/>. So it equals
    /// nothing that was asked for, and hides no label that packets can reach.
    /// </summary>
    public InstalledIngress AddTo(InstalledIngress held, ExcessLayout layout, Treatment treatment)
    {
        var excess = Read(held, layout, treatment);
        ImmutableArray<RateMeter> meters = [.. excess.Meters.Select(meter => meter.Meter)];
        var meant = held.Rule.Class == TrafficClass.Interactive
            ? (excess.GroupId is null ? null : new Excess(meters, excess.Buckets))
            : (meters.IsEmpty ? null : new Excess(meters, []));
        var isWhole = meant is not null && excess.GroupId is { } excessGroupId
            && (!meant.Buckets.IsEmpty || excess.Buckets.SequenceEqual(held.Rule.Buckets))
            && !held.Rules.Except(layout.PrefixRules(ExcessLayout.TreatmentOf(meant))).Any()
            && excess.Rules.ToHashSet().SetEquals(layout.LaterRules(excessGroupId, [.. excess.Meters.Select(row => (row.Meter, row.Id))]));
        return held with
        {
            Rule = held.Rule with { Excess = isWhole ? meant : new(meters, excess.Buckets.Add(Bucket.Nowhere)) },
            Completion = isWhole ? null : held.Rule with { Excess = meant },
            Excess = excess,
        };
    }

    private static uint? MeterOf(FlowEntry rule) => rule.Instructions is [ApplyMeter meter, _] ? meter.MeterId : null;

    private static IPNetwork? SourceOf(FlowEntry rule) =>
        rule.Priority == TableLayout.BasePriority ? null : rule.Match.Ipv4Source.GetValueOrDefault().ToPrefix();

    private InstalledExcess Read(InstalledIngress held, ExcessLayout layout, Treatment treatment)
    {
        var meterRules = _meterRules[held.GroupId]
            .Where(rule => treatment == Treatment.Metered && rule == layout.MeterRule(SourceOf(rule), MeterOf(rule))).ToLookup(MeterOf);
        ImmutableArray<InstalledMeter> meters =
            [.. meterRules.OrderBy(users => users.Key).Select(users => ReadMeter(users, held.Rule.Class)).OfType<InstalledMeter>()];
        FlowEntry[] passing = [layout.WithinRule(Treatment.Marked), layout.WithinRule(Treatment.Metered)];
        ImmutableArray<FlowEntry> rules =
        [
            .. meters.SelectMany(meter => meter.Rules),
            .. meterRules[null].Where(rule => SourceOf(rule) is null),
            .. passing.Distinct().Where(tables.Holds),
        ];
        return tables.InSlotOf(layout.ExcessRule(0)) is { } choice && InstalledTables.GroupOf(choice) is { } id
            && choice == layout.ExcessRule(id) && tables.OurGroup(id) is { Buckets.Count: > 0 } group
            && InstalledTables.GuessBuckets(group) is var buckets && group == layout.ExcessGroup(id, buckets) && _claimedGroups.Add(id)
                ? new(treatment, id, buckets, meters, rules.Add(choice))
                : new(treatment, null, [], meters, rules);
    }

    /// <summary>The size of a burst is not compared: a switch may list the one that it chose.</summary>
    private InstalledMeter? ReadMeter(IGrouping<uint?, FlowEntry> users, TrafficClass trafficClass)
    {
        if (users.Key is not { } id || tables.OurMeters.GetValueOrDefault(id) is not { Bands: [var band] } meter)
        {
            return null;
        }

        var isRight = meter.Options.HasFlag(MeterOptions.Kbps) && (band is { Type: BandType.DscpRemark, PrecedenceLevels: 1 }
            || (band.Type == BandType.Drop && trafficClass != TrafficClass.Interactive));
        ImmutableArray<FlowEntry> rules = users.FirstOrDefault(rule => SourceOf(rule) is null) is { } forAll
            ? [forAll]
            : [.. users.OrderBy(rule => (rule.Match.Ipv4Source?.Address, rule.Priority))];
        return isRight && _claimedMeters.Add(id) ? new(new(band.Rate, [.. rules.Select(SourceOf).OfType<IPNetwork>()]), id, rules) : null;
    }
}
