namespace SwanOrleans.OpenFlow;

/// <summary>The ids to which OpenFlow gives a meaning of its own.</summary>
public static class Reserved
{
    /// <summary>The highest number of a real port.</summary>
    public const uint MaxPort = 0xffff_ff00;

    public const uint Controller = 0xffff_fffd;

    public const uint AnyPort = 0xffff_ffff;

    /// <summary>In a delete or a request for counters, every group.</summary>
    public const uint AllGroups = 0xffff_fffc;

    public const uint AnyGroup = 0xffff_ffff;

    /// <summary>The highest id of a meter that a rule can use.</summary>
    public const uint MaxMeter = 0xffff_0000;

    public const uint AllMeters = 0xffff_ffff;

    public const byte AllTables = 0xff;

    internal const uint NoBuffer = 0xffff_ffff;
}
