namespace SwanOrleans.OpenFlow;

internal enum MessageType : byte
{
    Hello = 0,
    Error = 1,
    EchoRequest = 2,
    EchoReply = 3,
    FeaturesRequest = 5,
    FeaturesReply = 6,
    SetConfig = 9,
    PacketIn = 10,
    PortStatus = 12,
    PacketOut = 13,
    FlowMod = 14,
    GroupMod = 15,
    MultipartRequest = 18,
    MultipartReply = 19,
    BarrierRequest = 20,
    BarrierReply = 21,
    RoleRequest = 24,
    RoleReply = 25,
}

internal enum MultipartType : ushort
{
    FlowStats = 1,
    PortStats = 4,
    GroupStats = 6,
    GroupDescription = 7,
    PortDescription = 13,
}
