namespace SwanOrleans.OpenFlow;

/// <summary>One thing that a rule or a bucket does to a packet.</summary>
public abstract record FlowAction;

public sealed record OutputAction(uint Port) : FlowAction;

public sealed record GroupAction(uint GroupId) : FlowAction;

public sealed record SetQueueAction(uint QueueId) : FlowAction;

public sealed record PushMplsAction(ushort EthType = EthTypes.Mpls) : FlowAction;

/// <param name="EthType">What lies under the label.</param>
public sealed record PopMplsAction(ushort EthType = EthTypes.Ipv4) : FlowAction;

public sealed record SetMplsLabelAction(uint Label) : FlowAction;

public sealed record SetMplsTcAction(byte Tc) : FlowAction;

public sealed record SetDscpAction(byte Dscp) : FlowAction;

/// <param name="Body">All that follows the type and the length, with its padding.</param>
public sealed record OpaqueAction(ushort Type, ValueList<byte> Body) : FlowAction;
