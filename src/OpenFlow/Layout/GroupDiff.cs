using System.Net.Sockets;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>
/// Changes flows that are split by groups, with their <see cref="Excess"/>. Packets are first led past what is to go, and led to what is
/// new only when all of it is there. What goes is gone before anything comes, so no step takes more room than the start or the end.
/// </summary>
internal sealed class GroupDiff(TableEdit edit, InstalledTables tables)
{
    // A rule that a refusal has left behind must not be taken for part of a new flow.
    private readonly IEnumerator<uint> _freeGroups = Enumerable.Sequence(TableLayout.FirstGroup, TableLayout.LastGroup, 1u)
        .Except(tables.OurGroups.Concat(tables.LeftoverRules.Select(rule => (uint)rule.Match.Metadata.GetValueOrDefault())))
        .GetEnumerator();

    private readonly IEnumerator<uint> _freeMeters = tables.MeterSupport.OurIds.Except(tables.OurMeters.Keys).GetEnumerator();

    /// <summary>Why a rule's excess cannot be laid out on this switch, or null if it can.</summary>
    public static string? Fault(IngressRule ingress, InstalledTables tables)
    {
        var (isInteractive, metering) = (ingress.Class == TrafficClass.Interactive, tables.MeterSupport.Metering);
        var sources = ingress.Excess?.Meters.SelectMany(meter => meter.Sources).ToList() ?? [];
        return ingress.Excess switch
        {
            null => null,
            _ when tables.Device.Ranges is not null => "a switch that splits by address ranges treats all of a flow alike",
            { Buckets.IsEmpty: true } when isInteractive => "its excess has no burst route",
            { Buckets.IsEmpty: false } when !isInteractive => "only interactive traffic has a burst route",
            { Meters.IsEmpty: true } => isInteractive ? null : "its excess has no meter",
            _ when metering == Metering.None => "the switch has no meters",
            _ when metering == Metering.Drop && isInteractive => "the switch's meters cannot remark",
            _ when sources.Exists(source => source.BaseAddress.AddressFamily != AddressFamily.InterNetwork) => "a source is not IPv4",
            { Meters: var meters } when sources.Distinct().Count() < sources.Count || meters.Count(meter => meter.Sources.IsEmpty) > 1 =>
                "its meters have a source twice",
            _ => null,
        };
    }

    public void Put(Site destination, IngressRule ingress, InstalledIngress? held, string purpose)
    {
        var (old, treatment) = (held?.Excess, ExcessLayout.TreatmentOf(ingress.Excess));
        var excessGroupId = treatment == Treatment.Plain ? null : old?.GroupId ?? Take(_freeGroups);
        if ((held?.GroupId ?? Take(_freeGroups)) is not { } groupId || (treatment != Treatment.Plain && excessGroupId is null))
        {
            edit.Refuse(purpose, "all of the controller's group ids are taken");
            return;
        }

        if (NumberMeters(ingress.Excess?.Meters ?? [], old) is not { } meters)
        {
            edit.Refuse(purpose, "all of the controller's meter ids are taken");
            return;
        }

        var layout = new ExcessLayout(destination, ingress.Class, groupId, tables.Device);
        if (held?.Rule.Buckets.SequenceEqual(ingress.Buckets) != true)
        {
            edit.PutGroup(TableLayout.GroupFor(ingress, groupId), purpose, groupId);
        }

        FlowEntry[] later = excessGroupId is { } id ? [.. layout.LaterRules(id, meters)] : [];
        var kept = old is null ? [] : Shed(old, later, [.. meters.Select(row => row.Id)], purpose, groupId);
        if (excessGroupId is not null)
        {
            var buckets = ingress.Class == TrafficClass.Interactive ? ingress.Excess!.Buckets : ingress.Buckets;
            edit.PutGroup(layout.ExcessGroup(excessGroupId.Value, buckets), purpose, groupId);
        }

        foreach (var (meter, meterId) in meters.Where(row => old?.Meters.Any(known => known.Meter == row.Meter) != true))
        {
            edit.PutMeter(tables.MeterSupport.MeterFor(meterId, meter.RateKbps), purpose, groupId);
        }

        foreach (var rule in later)
        {
            var before = tables.InSlotOf(rule);
            var isKept = kept.Contains(before);
            var leavesMeter = isKept && before!.Instructions is [ApplyMeter, _] && rule.Instructions is [GotoTable];
            edit.Write(leavesMeter ? Phase.Bypasses : Phase.LaterRules, rule, isKept, purpose, groupId);
        }

        foreach (var rule in layout.PrefixRules(treatment))
        {
            var isKept = tables.InSlotOf(rule) is { } before && held?.Rules.Contains(before) == true;
            edit.Write(isKept && treatment < old?.Treatment ? Phase.Bypasses : Phase.Pointers, rule, isKept, purpose, groupId);
        }
    }

    public static void Remove(TableEdit edit, InstalledIngress held, string purpose)
    {
        // Deleting a group takes the rules that point to it along, but not those that lead to them.
        var flow = held.Excess is null ? null : held.GroupId;
        foreach (var rule in held.Rules)
        {
            edit.RemoveRule(rule, purpose, flow, flow is null ? Phase.RuleRemovals : Phase.Bypasses);
        }

        foreach (var rule in held.Excess?.Rules ?? [])
        {
            edit.RemoveRule(rule, purpose, flow);
        }

        foreach (var groupId in held.Groups)
        {
            edit.RemoveGroup(groupId, purpose, flow);
        }

        foreach (var meter in held.Excess?.Meters ?? [])
        {
            edit.RemoveMeter(meter.Id, purpose, flow);
        }
    }

    private static uint? Take(IEnumerator<uint> free) => free.MoveNext() ? free.Current : null;

    /// <summary>A meter keeps its id, and its rules their counters, for as long as its sources stay. Null if the ids run out.</summary>
    private List<(RateMeter Meter, uint Id)>? NumberMeters(ImmutableArray<RateMeter> meters, InstalledExcess? old)
    {
        var ids = meters.Select(meter => old?.Meters.FirstOrDefault(held => held.Meter.HasSourcesOf(meter))?.Id ?? Take(_freeMeters));
        return ids.ToList().OfType<uint>().ToList() is var found && found.Count == meters.Length ? [.. meters.Zip(found)] : null;
    }

    /// <summary>Removes what a flow no longer needs, and gives the rules that stay.</summary>
    private HashSet<FlowEntry?> Shed(InstalledExcess old, FlowEntry[] later, HashSet<uint> meterIds, string purpose, uint flow)
    {
        var kept = later.Select(tables.InSlotOf).Intersect(old.Rules).ToHashSet();
        foreach (var meter in old.Meters.Where(meter => !meterIds.Contains(meter.Id)))
        {
            // The rule for all other sources must stay. It is taken off its meter in place.
            kept.ExceptWith(meter.Meter.Sources.IsEmpty ? [] : meter.Rules);
            edit.RemoveMeter(meter.Id, purpose, flow);
        }

        foreach (var rule in old.Rules.Where(rule => !kept.Contains(rule)))
        {
            edit.RemoveRule(rule, purpose, flow);
        }

        if (later is [] && old.GroupId is { } groupId)
        {
            edit.RemoveGroup(groupId, purpose, flow);
        }

        return kept;
    }
}
