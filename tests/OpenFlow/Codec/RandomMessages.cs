namespace SwanOrleans.OpenFlow.Tests;

internal sealed class RandomMessages(int seed)
{
    private readonly Random _random = new(seed);

    public Message Next() => Body() with { Xid = U32() };

    public FlowStats Stats() => new(Entry(), Age(), U64(), U64());

    private Message Body() => _random.Next(32) switch
    {
        0 => new Hello(U8(), Maybe(U32())),
        1 => new ErrorMessage(new(U16(), U16()), Some(U8)),
        2 => new EchoRequest(Some(U8)),
        3 => new EchoReply(Some(U8)),
        4 => new FeaturesRequest(),
        5 => new FeaturesReply(U64(), U8(), U32(), U32(), U8()),
        6 => new BarrierRequest(),
        7 => new BarrierReply(),
        8 => new RoleRequest((ControllerRole)_random.Next(4), U64()),
        9 => new RoleReply((ControllerRole)_random.Next(4), U64()),
        10 => new FlowMod((FlowModCommand)U8(), Entry()) { CookieMask = U64(), OutPort = U32(), OutGroup = U32(), Flags = U16() },
        11 => new GroupMod((GroupModCommand)_random.Next(3), Group()),
        12 => new PortStatus((PortReason)_random.Next(3), Port()),
        13 => Query(),
        14 => new GroupDescriptionRequest(),
        15 => new PortDescriptionRequest(),
        16 => new PortStatsRequest(U32()),
        17 => new FlowStatsReply(Some(Stats)) { More = Coin() },
        18 => new GroupDescriptionReply(Some(Group)) { More = Coin() },
        19 => new PortDescriptionReply(Some(Port)) { More = Coin() },
        20 => new PortStatsReply(Some(Counters)) { More = Coin() },
        21 => new GroupStatsRequest(U32()),
        22 => new GroupStatsReply(Some(() => new GroupStats(U32(), U32(), Count(), Age(), Some(Count)))) { More = Coin() },
        23 => new PacketIn(Match(), Some(U8), U8(), U8(), U64()),
        24 => new PacketOut(Some(Action), Some(U8)),
        25 => new SetConfig(U16(), U16()),
        26 => new MeterMod((MeterModCommand)U16(), Meter()),
        27 => new MeterConfigRequest(U32()),
        28 => new MeterConfigReply(Some(Meter)) { More = Coin() },
        29 => new MeterFeaturesRequest(),
        30 => new MeterFeaturesReply([new(U32(), U32(), (MeterOptions)U32(), U8(), U8())]),
        _ => new OpaqueMessage((byte)_random.Next(30, 256), Some(U8)),
    };

    private FlowStatsRequest Query() =>
        new() { TableId = U8(), OutPort = U32(), OutGroup = U32(), Cookie = U64(), CookieMask = U64(), Match = Match() };

    private FlowEntry Entry() =>
        new(U8(), U16(), Match(), U64(), Some(Instruction)) { IdleTimeoutSeconds = U16(), HardTimeoutSeconds = U16() };

    private Match Match() => new()
    {
        InPort = Maybe(U32()),
        Metadata = Maybe(U64()),
        EthType = Maybe(U16()),
        IpDscp = Maybe(U8()),
        Ipv4Source = Maybe(new MaskedAddress(U32(), Coin() ? uint.MaxValue : U32())),
        Ipv4Destination = Maybe(new MaskedAddress(U32(), Coin() ? uint.MaxValue : U32())),
        MplsLabel = Maybe(U32()),
        MplsTc = Maybe(U8()),
        OtherFields = Some(() => new OpaqueField(U16(), Some(U8))),
    };

    private Instruction Instruction() => _random.Next(5) switch
    {
        0 => new GotoTable(U8()),
        1 => new ApplyActions(Some(Action)),
        2 => new ApplyMeter(U32()),
        3 => new WriteMetadata(U64(), U64()),
        _ => new OpaqueInstruction(5, [U8(), U8(), U8(), U8()]),
    };

    private FlowAction Action() => _random.Next(9) switch
    {
        0 => new OutputAction(U32()),
        1 => new GroupAction(U32()),
        2 => new SetQueueAction(U32()),
        3 => new PushMplsAction(U16()),
        4 => new PopMplsAction(U16()),
        5 => new SetMplsLabelAction(U32()),
        6 => new SetMplsTcAction(U8()),
        7 => new SetDscpAction(U8()),
        _ => new OpaqueAction(25, [0x80, 0, 0x12, 1, U8(), 0, 0, 0, 0, 0, 0, 0]),
    };

    private GroupEntry Group() => new(U32(), (GroupType)_random.Next(4), Some(() => new GroupBucket(U16(), U32(), Some(Action), U32())));

    private MeterEntry Meter() => new(U32(), (MeterOptions)U16(), Some(Band));

    private MeterBand Band() => Coin() ? new(BandType.Drop, U32(), U32()) : new(BandType.DscpRemark, U32(), U32(), U8());

    private PortDescription Port() =>
        new(U32(), $"eth{U32()}", (PortState)U8(), (PortConfig)U8()) { HardwareAddress = U64() >> 16, SpeedKbps = U32() };

    private PortStats Counters() => new(U32(), Age())
    {
        ReceivedPackets = U64(),
        SentPackets = U64(),
        ReceivedBytes = U64(),
        SentBytes = U64(),
        ReceiveDrops = U64(),
        SendDrops = U64(),
    };

    private Counter Count() => new(U64(), U64());

    private ValueList<T> Some<T>(Func<T> item) => [.. Enumerable.Range(0, _random.Next(4)).Select(_ => item())];

    private T? Maybe<T>(T value)
        where T : struct => Coin() ? value : null;

    private TimeSpan Age() => TimeSpan.FromTicks(_random.NextInt64(1L << 50));

    private bool Coin() => _random.Next(2) == 0;

    private byte U8() => (byte)U32();

    private ushort U16() => (ushort)U32();

    private uint U32() => (uint)_random.NextInt64();

    private ulong U64() => ((ulong)U32() << 32) | U32();
}
