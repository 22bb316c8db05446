using System.Buffers.Binary;
using System.Net;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>The rules and groups that stand for tunnels and splits (SWAN 4.1), and the room that they take.</summary>
public static class TableLayout
{
    public const byte ClassTable = 0;
    public const byte LabelTable = 1;

    /// <summary>The entries that every switch holds whatever the plan: one a queue, and one for probes of the wiring.</summary>
    public const int FixedEntries = 5;

    public const int EntriesPerLabel = 1;

    /// <summary>The queue below background, for what exceeds its allocation (SWAN 7).</summary>
    public const uint DemotedQueue = 3;

    public const byte DemotedTc = 3;

    internal const ulong CookieTag = 0x5357UL << 48;
    internal const ulong CookieTagMask = 0xffffUL << 48;
    internal const uint FirstGroup = 0x5357_0000;
    internal const uint LastGroup = 0x5357_ffff;
    internal const ushort BasePriority = 0x5300;

    /// <summary>Each reading of each switch needs the cookie of every site.</summary>
    private static readonly ConditionalWeakTable<string, StrongBox<ulong>> Cookies = [];

    /// <summary>The one fixed rule that a switch can do without. It then loses demoted packets, as a meter that drops would.</summary>
    internal static FlowEntry DemotedRule { get; } = QueueRule(DemotedTc, DemotedQueue);

    /// <summary>They queue labelled packets by class and pass them to the label table, and hand LLDP to the controller.</summary>
    public static ImmutableArray<FlowEntry> FixedRules { get; } =
    [
        .. TrafficClasses.ByPriority.Select(trafficClass => QueueRule(MplsTc(trafficClass), QueueId(trafficClass))),
        new FlowEntry(
            ClassTable,
            BasePriority,
            new Match { EthType = EthTypes.Lldp },
            CookieTag,
            [new ApplyActions([new OutputAction(Reserved.Controller)])]),
        DemotedRule,
    ];

    /// <summary>The entries that one <see cref="IngressRule"/> takes: a rule for each prefix, and the group.</summary>
    public static int EntriesPerIngress(Site destination) => destination.Prefixes.Length + 1;

    /// <summary>The same on a given switch. One that splits by address ranges takes a rule for each, whatever the split.</summary>
    public static int EntriesPerIngress(Site destination, NetworkSwitch device) =>
        (destination.Prefixes.Length * device.Ranges) ?? EntriesPerIngress(destination);

    /// <summary>
    /// What a rule's <see cref="Excess"/> takes besides: a group, and two rules that choose between the groups. With meters, also a rule
    /// for each of their sources and one for all others. The meters themselves have a table of their own.
    /// </summary>
    public static int EntriesPerExcess(IngressRule ingress) => ingress.Excess switch
    {
        null => 0,
        { Meters.IsEmpty: true } => 3,
        { Meters: var meters } => 4 + meters.Sum(meter => meter.Sources.Length),
    };

    public static uint QueueId(TrafficClass trafficClass) => (uint)trafficClass;

    public static byte MplsTc(TrafficClass trafficClass) => (byte)trafficClass;

    internal static bool IsOurs(FlowEntry rule) => (rule.Cookie & CookieTagMask) == CookieTag;

    internal static bool IsOurs(GroupEntry group) => group.GroupId is >= FirstGroup and <= LastGroup;

    internal static FlowEntry RuleFor(LabelRule label, NetworkSwitch device) => new(
        LabelTable,
        BasePriority,
        new Match { EthType = EthTypes.Mpls, MplsLabel = label.Label },
        CookieTag,
        label.OutPort is { } port
            ? [new ApplyActions([new OutputAction(port)])]
            : [new ApplyActions([new PopMplsAction(), new OutputAction(device.HostPort)])]);

    internal static IEnumerable<FlowEntry> RulesFor(Site destination, TrafficClass trafficClass, uint groupId, NetworkSwitch device) =>
        new ExcessLayout(destination, trafficClass, groupId, device).PrefixRules(Treatment.Plain);

    internal static FlowEntry IngressEntry(
        IPNetwork prefix, TrafficClass trafficClass, ulong cookie, NetworkSwitch device, ValueList<Instruction> instructions)
    {
        var marked = trafficClass != TrafficClass.Interactive;

        // The longest prefix wins, and within a prefix a marked class wins over the rule that takes all other marks.
        return new(
            ClassTable,
            (ushort)(BasePriority + (2 * prefix.PrefixLength) + (marked ? 1 : 0)),
            new Match
            {
                InPort = device.HostPort,
                EthType = EthTypes.Ipv4,
                IpDscp = marked ? trafficClass.Dscp() : null,
                Ipv4Destination = MaskedAddress.FieldOf(prefix),
            },
            cookie,
            instructions);
    }

    internal static GroupEntry GroupFor(IngressRule ingress, uint groupId) => GroupFor(ingress.Buckets, MplsTc(ingress.Class), groupId);

    internal static GroupEntry GroupFor(ImmutableArray<Bucket> buckets, byte tc, uint groupId) => new(
        groupId,
        GroupType.Select,
        [.. buckets.Select(bucket => new GroupBucket(bucket.Weight, bucket.Port, [.. StartOfTunnel(bucket.Label, bucket.Port, tc)]))]);

    internal static FlowAction[] StartOfTunnel(uint label, uint port, byte tc) =>
        [new PushMplsAction(), new SetMplsLabelAction(label), new SetMplsTcAction(tc), new OutputAction(port)];

    /// <summary>
    /// Names the destination by a hash of its name. A site's place in the network file can change, and its prefix can
    /// pass to another site, and neither must make old tunnels look as if they led somewhere else.
    /// </summary>
    internal static ulong CookieFor(string destination) => Cookies.GetValue(destination, name =>
        new(CookieTag | (BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))) & ~CookieTagMask))).Value;

    private static FlowEntry QueueRule(byte tc, uint queueId) => new(
        ClassTable,
        BasePriority,
        new Match { EthType = EthTypes.Mpls, MplsTc = tc },
        CookieTag,
        [new ApplyActions([new SetQueueAction(queueId)]), new GotoTable(LabelTable)]);
}
