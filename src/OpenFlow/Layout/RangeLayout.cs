using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>How a tunnel starts: the label to push, and the port to leave by.</summary>
internal readonly record struct FirstHop(uint Label, uint Port);

/// <summary>
/// One flow's rules on a switch without weighted groups (SWAN 4.1). Each prefix of the destination is cut into the same number of equal
/// ranges whatever the split, so a change only rewrites actions in place: it leaves no address without a rule, and takes no room.
/// </summary>
internal sealed class RangeLayout(Site destination, TrafficClass trafficClass, NetworkSwitch device)
{
    private readonly ulong _cookie = TableLayout.CookieFor(destination.Name);

    public int Count { get; } = device.Ranges!.Value;

    /// <summary>For each prefix that can be cut so fine, its ranges in order.</summary>
    public IEnumerable<IPNetwork[]> Prefixes => destination.Prefixes.Where(device.CanDivide).Select(Cut);

    public FlowEntry RuleFor(IPNetwork range, FirstHop hop)
    {
        var queue = new SetQueueAction(TableLayout.QueueId(trafficClass));
        var start = TableLayout.StartOfTunnel(hop.Label, hop.Port, TableLayout.MplsTc(trafficClass));
        return TableLayout.IngressEntry(range, trafficClass, _cookie, device, [new ApplyActions([queue, .. start])]);
    }

    /// <summary>Null if the range has no rule that this layout would have written.</summary>
    public FirstHop? HopOf(IPNetwork range, InstalledTables tables) =>
        tables.InSlotOf(RuleFor(range, default)) is { } held
        && held.Instructions is [ApplyActions { Actions: [_, _, SetMplsLabelAction set, _, OutputAction output] }]
        && new FirstHop(set.Label, output.Port) is var hop && held == RuleFor(range, hop)
            ? hop
            : null;

    private IPNetwork[] Cut(IPNetwork prefix)
    {
        var length = prefix.PrefixLength + int.Log2(Count);
        var (first, mask) = (MaskedAddress.Of(prefix).Address, (uint)(ulong.MaxValue << (32 - length)));
        return [.. Enumerable.Range(0, Count).Select(index => new MaskedAddress(first + ((uint)index << (32 - length)), mask).ToPrefix())];
    }
}
