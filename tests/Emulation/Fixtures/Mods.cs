using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation.Tests;

/// <summary>Plain rules that owe nothing to the controller's layout.</summary>
internal static class Mods
{
    public static Match To(string site) => new() { EthType = EthTypes.Ipv4, Ipv4Destination = MaskedAddress.Of(Networks.Prefix(site)) };

    public static Match Label(uint label) => new() { EthType = EthTypes.Mpls, MplsLabel = label };

    public static FlowMod Add(Match match, params FlowAction[] actions) => Add(100, match, actions);

    public static FlowMod Add(ushort priority, Match match, params FlowAction[] actions) =>
        new(FlowModCommand.Add, new FlowEntry(0, priority, match, Instructions: [new ApplyActions([.. actions])]));

    public static FlowMod Delete(Match match) => new(FlowModCommand.Delete, new FlowEntry(Reserved.AllTables, 0, match));

    public static GroupMod Group(GroupModCommand command, uint id, params (ushort Weight, uint Port)[] buckets) => new(
        command,
        new GroupEntry(id, GroupType.Select, [.. buckets.Select(one => new GroupBucket(one.Weight, one.Port, [Out(one.Port)]))]));

    public static MeterMod Meter(MeterModCommand command, uint id, uint rateMbps, BandType band = BandType.Drop) =>
        new(command, new MeterEntry(id, MeterOptions.Kbps, [new(band, rateMbps * 1000, 0, (byte)(band == BandType.DscpRemark ? 1 : 0))]));

    public static OutputAction Out(uint port) => new(port);

    public static Message[] Labels(int count) => [.. Enumerable.Range(16, count).Select(label => Add(Label((uint)label), Out(2)))];
}
