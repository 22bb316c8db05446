namespace SwanOrleans.OpenFlow;

/// <summary>What a rule does with a packet that it matches.</summary>
public abstract record Instruction;

public sealed record ApplyActions(ValueList<FlowAction> Actions) : Instruction;

public sealed record GotoTable(byte TableId) : Instruction;

/// <param name="Body">All that follows the type and the length, with its padding.</param>
public sealed record OpaqueInstruction(ushort Type, ValueList<byte> Body) : Instruction;
