namespace SwanOrleans.OpenFlow;

/// <summary>The type and code of an OpenFlow error. Its text says in words what the switch meant.</summary>
public readonly record struct ErrorCode(ushort Type, ushort Code)
{
    private static readonly Dictionary<ErrorCode, string> Meanings = [];

    private static readonly string[] Types =
    [
        "the hello failed", "bad request", "bad action", "bad instruction", "bad match", "the rule was refused",
        "the group was refused", "the port change was refused", "the table change was refused", "the queue operation failed",
        "the configuration was refused", "the role was refused", "the meter was refused", "the table features were refused",
    ];

    public static ErrorCode IncompatibleVersion { get; } = Known(0, 0, "no OpenFlow version in common");

    public static ErrorCode BadType { get; } = Known(1, 1, "the message type is not supported");

    public static ErrorCode BadMultipart { get; } = Known(1, 2, "the multipart type is not supported");

    public static ErrorCode IsSlave { get; } = Known(1, 10, "another controller is master");

    public static ErrorCode BadActionType { get; } = Known(2, 0, "an action is not supported");

    public static ErrorCode BadOutPort { get; } = Known(2, 4, "the output port is not valid");

    public static ErrorCode BadQueue { get; } = Known(2, 8, "the queue does not exist");

    public static ErrorCode BadOutGroup { get; } = Known(2, 9, "the rule points to a group that does not exist");

    public static ErrorCode UnknownInstruction { get; } = Known(3, 0, "an instruction is not known");

    public static ErrorCode BadGotoTable { get; } = Known(3, 2, "the next table is not valid");

    public static ErrorCode BadMatchField { get; } = Known(4, 6, "a match field is not supported");

    public static ErrorCode BadPrerequisite { get; } = Known(4, 9, "a match field lacks its prerequisite");

    public static ErrorCode TableFull { get; } = Known(5, 1, "the table is full");

    public static ErrorCode BadTableId { get; } = Known(5, 2, "the table does not exist");

    public static ErrorCode BadFlowCommand { get; } = Known(5, 6, "the flow command is not supported");

    public static ErrorCode GroupExists { get; } = Known(6, 0, "the group exists already");

    public static ErrorCode InvalidGroup { get; } = Known(6, 1, "the group is not valid");

    public static ErrorCode WeightUnsupported { get; } = Known(6, 2, "unequal weights are not supported");

    public static ErrorCode OutOfGroups { get; } = Known(6, 3, "the group table is full");

    public static ErrorCode OutOfBuckets { get; } = Known(6, 4, "the group has too many buckets");

    public static ErrorCode WatchUnsupported { get; } = Known(6, 6, "watching a port is not supported");

    public static ErrorCode UnknownGroup { get; } = Known(6, 8, "the group does not exist");

    public static ErrorCode BadGroupType { get; } = Known(6, 10, "the group type is not supported");

    public static ErrorCode BadGroupCommand { get; } = Known(6, 11, "the group command is not supported");

    public static ErrorCode StaleGeneration { get; } = Known(11, 0, "the generation id is stale");

    public static ErrorCode BadRole { get; } = Known(11, 2, "the role is not valid");

    public static ErrorCode MeterExists { get; } = Known(12, 1, "the meter exists already");

    public static ErrorCode InvalidMeter { get; } = Known(12, 2, "the meter is not valid");

    public static ErrorCode UnknownMeter { get; } = Known(12, 3, "the meter does not exist");

    public static ErrorCode BadMeterCommand { get; } = Known(12, 4, "the meter command is not supported");

    public static ErrorCode BadMeterFlags { get; } = Known(12, 5, "the meter's flags are not supported");

    public static ErrorCode BadRate { get; } = Known(12, 6, "the rate is not supported");

    public static ErrorCode BadBand { get; } = Known(12, 8, "the band is not supported");

    public static ErrorCode BadBandValue { get; } = Known(12, 9, "the band's value is not supported");

    public static ErrorCode OutOfMeters { get; } = Known(12, 10, "the meter table is full");

    public static ErrorCode OutOfBands { get; } = Known(12, 11, "the meter has too many bands");

    public override string ToString() =>
        $"{Meanings.GetValueOrDefault(this) ?? Types.ElementAtOrDefault(Type) ?? "unknown error"} (OpenFlow error {Type}, {Code})";

    private static ErrorCode Known(ushort type, ushort code, string meaning)
    {
        var error = new ErrorCode(type, code);
        Meanings.Add(error, meaning);
        return error;
    }
}
