namespace SwanOrleans.OpenFlow;

/// <summary>What a rule does with a packet that it matches.</summary>
public abstract record Instruction;

public sealed record ApplyActions(ValueList<FlowAction> Actions) : Instruction;

public sealed record GotoTable(byte TableId) : Instruction;

/// <summary>It comes before the rule's other instructions, so it sees the packet as the tables before left it.</summary>
public sealed record ApplyMeter(uint MeterId) : Instruction;

/// <summary>Sets bits that later tables of the same switch can match.</summary>
public sealed record WriteMetadata(ulong Value, ulong Mask = ulong.MaxValue) : Instruction;

/// <param name="Body">All that follows the type and the length, with its padding.</param>
public sealed record OpaqueInstruction(ushort Type, ValueList<byte> Body) : Instruction;
