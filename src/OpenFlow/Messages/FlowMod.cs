namespace SwanOrleans.OpenFlow;

/// <summary>A rule. Its table, priority and match together identify it: adding another with the same three replaces it.</summary>
public sealed record FlowEntry(byte TableId, ushort Priority, Match Match, ulong Cookie = 0, ValueList<Instruction> Instructions = default)
{
    public ushort IdleTimeoutSeconds { get; init; }

    public ushort HardTimeoutSeconds { get; init; }
}

public sealed record FlowMod(FlowModCommand Command, FlowEntry Entry) : Message
{
    /// <summary>Of <see cref="Flags"/>. Without it, a rule that is replaced hands its counters on.</summary>
    public const ushort ResetCounts = 4;

    /// <summary>A modify or a delete touches only rules whose cookie agrees with the entry's in these bits.</summary>
    public ulong CookieMask { get; init; }

    /// <summary>A delete touches only rules that output to this port.</summary>
    public uint OutPort { get; init; } = Reserved.AnyPort;

    /// <summary>A delete touches only rules that point to this group.</summary>
    public uint OutGroup { get; init; } = Reserved.AnyGroup;

    public ushort Flags { get; init; }
}

public enum FlowModCommand
{
    Add,
    Modify,
    ModifyStrict,
    Delete,
    DeleteStrict,
}
