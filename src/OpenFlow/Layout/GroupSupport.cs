namespace SwanOrleans.OpenFlow;

/// <summary>Tells a switch that has no weighted select groups from one that refuses a group for another reason.</summary>
internal static class GroupSupport
{
    private static readonly ErrorCode[] Lacking =
        [ErrorCode.BadType, ErrorCode.BadMultipart, ErrorCode.BadGroupType, ErrorCode.WeightUnsupported, ErrorCode.WatchUnsupported];

    /// <summary>The error with which a request about groups was answered, in words, with the cure if there is one.</summary>
    public static string Explain(ErrorCode error) => Lacking.Contains(error)
        ? $"{error}. If it has no weighted select groups, give it 'split: ranges' in the network file"
        : $"{error}";
}
