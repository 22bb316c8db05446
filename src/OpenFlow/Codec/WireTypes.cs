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
    MeterMod = 29,
}

internal enum MultipartType : ushort
{
    FlowStats = 1,
    PortStats = 4,
    GroupStats = 6,
    GroupDescription = 7,
    MeterConfig = 10,
    MeterFeatures = 11,
    PortDescription = 13,
}
