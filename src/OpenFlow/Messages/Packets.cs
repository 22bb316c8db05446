namespace SwanOrleans.OpenFlow;

/// <summary>A frame that a switch hands to its controllers.</summary>
/// <param name="Context">Where the frame came in, among other things.</param>
/// <param name="Reason">0 if no rule matched, 1 if a rule sent it.</param>
public sealed record PacketIn(Match Context, ValueList<byte> Frame, byte Reason = 1, byte TableId = 0, ulong Cookie = 0) : Message;

/// <summary>A frame of the controller's own, and what the switch is to do with it.</summary>
public sealed record PacketOut(ValueList<FlowAction> Actions, ValueList<byte> Frame) : Message;
