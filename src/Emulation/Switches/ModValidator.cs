using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>Finds what is wrong with a rule, a group or a meter. What the emulation cannot do is refused, never ignored.</summary>
internal static class ModValidator
{
    private static ErrorCode ChainingUnsupported { get; } = new(6, 5);

    private static ErrorCode BadTimeout { get; } = new(5, 5);

    public static ErrorCode? Check(FlowEntry entry, Datapath datapath) =>
        Check(entry.Match)
        ?? (entry is { IdleTimeoutSeconds: 0, HardTimeoutSeconds: 0 } ? null : (ErrorCode?)BadTimeout)
        ?? First(entry.Instructions, instruction => instruction switch
        {
            ApplyActions apply => First(apply.Actions, action => Check(action, datapath)),
            GotoTable jump => jump.TableId > entry.TableId && jump.TableId < Datapath.TableCount ? null : ErrorCode.BadGotoTable,
            ApplyMeter meter => datapath.Meters.ContainsKey(meter.MeterId) ? null : ErrorCode.UnknownMeter,
            WriteMetadata => null,
            _ => ErrorCode.UnknownInstruction,
        });

    public static ErrorCode? Check(GroupEntry group, Datapath datapath) => group switch
    {
        { GroupId: > 0xffff_ff00 } or { Type: GroupType.Indirect, Buckets.Count: not 1 } => ErrorCode.InvalidGroup,
        _ when !Enum.IsDefined(group.Type) => ErrorCode.BadGroupType,
        _ => First(group.Buckets, bucket => bucket.WatchGroup != Reserved.AnyGroup
            ? ErrorCode.WatchUnsupported
            : First(bucket.Actions, action => action is GroupAction ? ChainingUnsupported : Check(action, datapath))),
    };

    public static ErrorCode? Check(MeterEntry meter, MeterFeatures features) => meter switch
    {
        { MeterId: 0 or > Reserved.MaxMeter } => ErrorCode.InvalidMeter,
        _ when meter.MeterId > features.MaxMeter => ErrorCode.OutOfMeters,
        { Options: not MeterOptions.Kbps } => ErrorCode.BadMeterFlags,
        { Bands.Count: > 1 } => ErrorCode.OutOfBands,
        { Bands: [{ Rate: 0 }] } => ErrorCode.BadRate,
        { Bands: [var band] } when Enum.IsDefined(band.Type) && features.Has(band.Type) => null,
        _ => ErrorCode.BadBand,
    };

    private static ErrorCode? Check(Match match) => match switch
    {
        { OtherFields.Count: > 0 } => ErrorCode.BadMatchField,
        { EthType: not EthTypes.Ipv4 } and ({ IpDscp: not null } or { Ipv4Source: not null } or { Ipv4Destination: not null }) =>
            ErrorCode.BadPrerequisite,
        { EthType: not EthTypes.Mpls } and ({ MplsLabel: not null } or { MplsTc: not null }) => ErrorCode.BadPrerequisite,
        _ => null,
    };

    private static ErrorCode? Check(FlowAction action, Datapath datapath) => action switch
    {
        OutputAction { Port: 0 or (> Reserved.MaxPort and not (Pipeline.InPort or Reserved.Controller)) } => ErrorCode.BadOutPort,
        GroupAction group when !datapath.Groups.ContainsKey(group.GroupId) => ErrorCode.BadOutGroup,
        OpaqueAction => ErrorCode.BadActionType,
        _ => null,
    };

    private static ErrorCode? First<T>(ValueList<T> items, Func<T, ErrorCode?> check) =>
        items.Select(check).FirstOrDefault(error => error is not null);
}
