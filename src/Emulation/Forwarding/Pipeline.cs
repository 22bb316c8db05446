using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>Runs a packet through one switch's tables, meters and groups, as OpenFlow 1.3 lays down in its section 5.</summary>
internal sealed class Pipeline(Datapath datapath, IPacketListener listener)
{
    /// <summary>The only way to send a packet back where it came from.</summary>
    public const uint InPort = 0xffff_fff8;

    public void Process(Packet packet, double share) => Enter(0, packet, share, forwarded: false);

    private void Enter(byte tableId, Packet packet, double share, bool forwarded)
    {
        if (datapath.Tables[tableId].LookUp(packet.Header, listener) is not { } rule)
        {
            listener.Drop(datapath, $"meets no rule{(packet.Top is { } top ? $" for label {top.Label}" : "")} in table {tableId}");
            return;
        }

        listener.Hit(rule, share);
        if (rule.MeterId is { } meterId)
        {
            Measure(datapath.Meters[meterId], rule, packet, share, forwarded);
        }
        else
        {
            Follow(rule, packet, share, forwarded);
        }
    }

    private void Measure(Meter meter, FlowRule rule, Packet packet, double share, bool forwarded)
    {
        listener.Read(meter.Place);
        var remarked = packet.WithPrecedenceRaised(meter.Band.PrecedenceLevels);
        listener.Divide(
            meter,
            share,
            () => Follow(rule, packet, share, forwarded),
            meter.Band.Type == BandType.Drop ? null : () => Follow(rule, remarked, share, forwarded));
    }

    private void Follow(FlowRule rule, Packet packet, double share, bool forwarded)
    {
        byte? next = null;
        foreach (var instruction in rule.Entry.Instructions.Span)
        {
            switch (instruction)
            {
                case ApplyActions apply:
                    forwarded |= Apply(apply.Actions, ref packet, share);
                    break;
                case WriteMetadata write:
                    packet = packet with { Metadata = (packet.Metadata & ~write.Mask) | (write.Value & write.Mask) };
                    break;
                case GotoTable jump:
                    next = jump.TableId;
                    break;
            }
        }

        if (next is { } tableId)
        {
            Enter(tableId, packet, share, forwarded);
        }
        else if (!forwarded)
        {
            listener.Drop(datapath, "is dropped by a rule");
        }
    }

    /// <returns>Whether the packet was handed to a port or a group.</returns>
    private bool Apply(ValueList<FlowAction> actions, ref Packet packet, double share)
    {
        var forwarded = false;
        foreach (var action in actions.Span)
        {
            switch (action, packet.Top)
            {
                case (OutputAction output, _):
                    Output(output.Port, packet, share);
                    forwarded = true;
                    break;
                case (GroupAction group, _):
                    listener.Read(datapath.PlaceOfGroup(group.GroupId));
                    Spread(datapath.Groups[group.GroupId], packet, share);
                    forwarded = true;
                    break;
                case (SetQueueAction set, _):
                    packet = packet with { Queue = set.QueueId };
                    break;
                case (SetDscpAction set, null):
                    packet = packet with { Dscp = set.Dscp };
                    break;
                case (PushMplsAction, var below):
                    packet = packet with { Top = new MplsHeader(below?.Label ?? 0, below?.Tc ?? 0, below) };
                    break;
                case (PopMplsAction, { } top):
                    packet = packet with { Top = top.Below };
                    break;
                case (SetMplsLabelAction set, { } top):
                    packet = packet with { Top = top with { Label = set.Label } };
                    break;
                case (SetMplsTcAction set, { } top):
                    packet = packet with { Top = top with { Tc = set.Tc } };
                    break;
                case (PopMplsAction or SetMplsLabelAction or SetMplsTcAction, null):
                    listener.Drop(datapath, "meets an MPLS action but has no label");
                    return forwarded;
            }
        }

        return forwarded;
    }

    private void Output(uint number, Packet packet, double share)
    {
        if (number == packet.InPort)
        {
            listener.Drop(datapath, $"is sent back out of port {number}");
        }
        else if (datapath.Ports.TryGetValue(number == InPort ? packet.InPort : number, out var port))
        {
            listener.Output(datapath, port, packet, share);
        }
        else
        {
            listener.Drop(datapath, $"is sent to port {number}, which does not exist");
        }
    }

    private void Spread(GroupEntry group, Packet packet, double share)
    {
        var (select, watches) = (group.Type == GroupType.Select, group.Type is GroupType.Select or GroupType.FastFailover);
        if (!group.Buckets.Any(bucket => (!select || bucket.Weight > 0) && (!watches || IsUp(bucket) is not null)))
        {
            listener.Drop(datapath, $"finds no bucket to take in group {group.GroupId}");
            return;
        }

        var buckets = group.Buckets.ToList();
        Predicate<int> isLive = at => !watches || IsUp(buckets[at]) is true;
        var shares = select
            ? SelectGroup.Shares(buckets.ConvertAll(bucket => bucket.Weight), isLive)
            : [.. buckets.Select((_, at) => isLive(at) ? 1.0 : 0)];
        var taken = buckets.Zip(shares).Where(bucket => bucket.Second > 0);
        foreach (var (bucket, part) in group.Type == GroupType.FastFailover ? taken.Take(1) : taken)
        {
            var copy = packet;
            if (!Apply(bucket.Actions, ref copy, share * part))
            {
                listener.Drop(datapath, $"is dropped by a bucket of group {group.GroupId}");
            }
        }
    }

    /// <summary>Null if the bucket watches a port that does not exist.</summary>
    private bool? IsUp(GroupBucket bucket) =>
        bucket.WatchPort == Reserved.AnyPort ? true : datapath.Ports.GetValueOrDefault(bucket.WatchPort)?.IsUp;
}
