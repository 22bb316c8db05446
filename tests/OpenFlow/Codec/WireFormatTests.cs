namespace SwanOrleans.OpenFlow.Tests;

/// <summary>Bytes worked out field by field from the structures of the OpenFlow 1.3 specification.</summary>
public sealed class WireFormatTests
{
    private static readonly Dictionary<string, (Message Message, string Hex)> Vectors = new()
    {
        ["hello"] = (new Hello(), "04 00 0010 00000000  0001 0008 00000010"),
        ["error"] = (new ErrorMessage(ErrorCode.TableFull, [0xab]) { Xid = 9 }, "04 01 000d 00000009  0005 0001 ab"),
        ["echo"] = (new EchoRequest([1, 2]), "04 02 000a 00000000  0102"),
        ["barrier"] = (new BarrierRequest { Xid = 0x01020304 }, "04 14 0008 01020304"),
        ["set config"] = (new SetConfig(), "04 09 000c 00000000  0000 0080"),
        ["features"] = (
            new FeaturesReply(0x21, 254, 0x4f, 256, 1),
            "04 06 0020 00000000  0000000000000021 00000100 fe 01 0000 0000004f 00000000"),
        ["role"] = (new RoleRequest(ControllerRole.Master, 7), "04 18 0018 00000000  00000002 00000000 0000000000000007"),
        ["ingress rule"] = (
            new FlowMod(FlowModCommand.Add, new(
                0,
                0x100,
                new Match { InPort = 1, EthType = EthTypes.Ipv4, IpDscp = 10, Ipv4Destination = new(0x0a02_0000, 0xffff_0000) },
                0x55,
                [new ApplyActions([new SetQueueAction(1), new GroupAction(9)]), new GotoTable(1)])),
            """
            04 0e 0078 00000000  0000000000000055 0000000000000000 00 00 0000 0000 0100 ffffffff ffffffff ffffffff 0000 0000
            0001 0023  80000004 00000001  80000a02 0800  80001001 0a  80001908 0a020000 ffff0000  0000000000
            0004 0018 00000000  0015 0008 00000001  0016 0008 00000009
            0001 0008 01 000000
            """),
        ["select group"] = (
            new GroupMod(GroupModCommand.Modify, new(
                9,
                GroupType.Select,
                [new(3, 2, [new PushMplsAction(), new SetMplsLabelAction(16), new SetMplsTcAction(1), new OutputAction(2)])])),
            """
            04 0f 0058 00000000  0001 01 00 00000009
            0048 0003 00000002 ffffffff 00000000
            0013 0008 8847 0000  0019 0010 80004404 00000010 00000000  0019 0010 80004601 01 00000000000000
            0000 0010 00000002 0000 000000000000
            """),
        ["flow stats request"] = (
            new FlowStatsRequest(),
            """
            04 12 0038 00000000  0001 0000 00000000
            ff 000000 ffffffff ffffffff 00000000 0000000000000000 0000000000000000  0001 0004 00000000
            """),
        ["flow stats"] = (
            new FlowStatsReply(
            [
                new(new(1, 5, new Match { EthType = EthTypes.Mpls, MplsLabel = 16 }, 0x55, [new ApplyActions([new PopMplsAction()])]),
                    TimeSpan.FromSeconds(2.5), 3, 300),
            ])
            { More = true },
            """
            04 13 0068 00000000  0001 0001 00000000
            0058 01 00 00000002 1dcd6500 0005 0000 0000 0000 00000000 0000000000000055 0000000000000003 000000000000012c
            0001 0012 80000a02 8847 80004404 00000010 000000000000  0004 0010 00000000 0014 0008 0800 0000
            """),
        ["group description"] = (
            new GroupDescriptionReply([new(9, GroupType.Select)]), "04 13 0018 00000000  0007 0000 00000000  0008 01 00 00000009"),
        ["port status"] = (
            new PortStatus(PortReason.Modify, new(2, "p2", PortState.LinkDown) { HardwareAddress = 0x0200_0000_0001, SpeedKbps = 1000 }),
            """
            04 0c 0050 00000000  02 00000000000000  00000002 00000000 020000000001 0000 70320000000000000000000000000000
            00000000 00000001 00000000 00000000 00000000 00000000 000003e8 000003e8
            """),
        ["packet in"] = (
            new PacketIn(new Match { InPort = 2 }, [1, 2, 3], Cookie: 0x55),
            "04 0a 002d 00000000  ffffffff 0003 01 00 0000000000000055  0001 000c 80000004 00000002 00000000  0000 010203"),
        ["packet out"] = (
            new PacketOut([new OutputAction(Reserved.Controller)], [1, 2, 3]),
            "04 0d 002b 00000000  ffffffff fffffffd 0010 000000000000  0000 0010 fffffffd ffff 000000000000  010203"),
        ["group stats"] = (
            new GroupStatsReply([new(9, 1, new(3, 300), TimeSpan.FromSeconds(2.5), [new(2, 200)])]),
            """
            04 13 0048 00000000  0006 0000 00000000
            0038 0000 00000009 00000001 00000000 0000000000000003 000000000000012c 00000002 1dcd6500
            0000000000000002 00000000000000c8
            """),
        ["meter"] = (
            new MeterMod(MeterModCommand.Modify, new(
                7, MeterOptions.Kbps | MeterOptions.Burst, [new(BandType.DscpRemark, 1000, 16, 1), new(BandType.Drop, 2000, 32)])),
            """
            04 1d 0030 00000000  0001 0005 00000007
            0002 0010 000003e8 00000010 01 000000  0001 0010 000007d0 00000020 00000000
            """),
        ["metered rule"] = (
            new FlowMod(FlowModCommand.Add, new(
                2,
                0x100,
                new Match { Metadata = 9, EthType = EthTypes.Ipv4, Ipv4Source = new(0x0a01_0000, 0xffff_0000) },
                0x55,
                [new ApplyMeter(7), new ApplyActions([new SetDscpAction(34)]), new WriteMetadata(5, 0xff)])),
            """
            04 0e 0090 00000000  0000000000000055 0000000000000000 02 00 0000 0000 0100 ffffffff ffffffff ffffffff 0000 0000
            0001 0022  80000408 0000000000000009  80000a02 0800  80001708 0a010000 ffff0000  000000000000
            0006 0008 00000007
            0004 0018 00000000  0019 0010 80001001 22 00000000000000
            0002 0018 00000000 0000000000000005 00000000000000ff
            """),
        ["meter config request"] = (new MeterConfigRequest(), "04 12 0018 00000000  000a 0000 00000000  ffffffff 00000000"),
        ["meter config"] = (
            new MeterConfigReply([new(7, MeterOptions.Kbps, [new(BandType.Drop, 1000)])]),
            "04 13 0028 00000000  000a 0000 00000000  0018 0001 00000007  0001 0010 000003e8 00000000 00000000"),
        ["meter features request"] = (new MeterFeaturesRequest(), "04 12 0010 00000000  000b 0000 00000000"),
        ["meter features"] = (
            new MeterFeaturesReply([new(256, MeterFeatures.Bit(BandType.Drop), MeterOptions.Kbps | MeterOptions.Stats, 8, 2)]),
            "04 13 0020 00000000  000b 0000 00000000  00000100 00000002 00000009 08 02 0000"),
        ["flow removed"] = (new OpaqueMessage(11, [1, 2, 3]), "04 0b 000b 00000000  010203"),
        ["table stats request"] = (new OpaqueMessage(18, [0, 3, 0, 0, 0, 0, 0, 0]), "04 12 0010 00000000  0003 0000 00000000"),
    };

    public static TheoryData<string> Names => [.. Vectors.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_message_has_the_bytes_that_the_specification_gives_it(string name)
    {
        var (message, hex) = Vectors[name];
        Assert.Equal(Bytes(hex), MessageCodec.Encode(message));
        Assert.Equal(message, MessageCodec.Decode(Bytes(hex)));
    }

    [Theory]
    [InlineData("01 00 0008 00000000", false)]
    [InlineData("06 00 0008 00000000", true)]
    [InlineData("06 00 0010 00000000  0001 0008 00000042", false)]
    [InlineData("06 00 0018 00000000  0009 0005 ff000000  0001 0008 00000052", true)]
    public void A_hello_offers_1_3_by_its_bitmap_or_else_by_its_version(string hex, bool offers) =>
        Assert.Equal(offers, Assert.IsType<Hello>(MessageCodec.Decode(Bytes(hex))).OffersOpenFlow13);

    [Theory]
    [InlineData("04 14 0008 0000")]
    [InlineData("04 14 0009 00000000")]
    [InlineData("01 14 0008 00000000")]
    [InlineData("04 18 000c 00000000  00000002")]
    [InlineData("04 0f 0014 00000000  0000 01 00 00000009  0000 0000")]
    [InlineData("04 0f 0024 00000000  0000 01 00 00000009  0014 0001 00000002 ffffffff 00000000  0063 0004")]
    public void Bytes_that_are_no_message_are_refused(string hex) =>
        Assert.Throws<MalformedMessageException>(() => MessageCodec.Decode(Bytes(hex)));

    private static byte[] Bytes(string hex) => Convert.FromHexString(string.Concat(hex.Where(char.IsAsciiHexDigit)));
}
