using System.Runtime.Intrinsics;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>The forwarding state of one switch: its ports, rules, groups and meters.</summary>
internal sealed class Datapath(NetworkSwitch description)
{
    public const byte TableCount = 8;
    public const uint MeterCount = 4096;

    public NetworkSwitch Description { get; private set; } = description;

    public Dictionary<uint, Port> Ports { get; private set; } = [];

    public ImmutableArray<FlowTable> Tables { get; } = [.. Enumerable.Range(0, TableCount).Select(_ => new FlowTable())];

    public Dictionary<uint, GroupEntry> Groups { get; } = [];

    public Dictionary<uint, Meter> Meters { get; } = [];

    public Metering Metering { get; set; } = Metering.Remark;

    public MeterFeatures MeterFeatures => Metering switch
    {
        Metering.None => new(0, 0, MeterOptions.None, 0),
        Metering.Drop => new(MeterCount, MeterFeatures.Bit(BandType.Drop), MeterOptions.Kbps, 1),
        _ => new(MeterCount, MeterFeatures.Bit(BandType.Drop) | MeterFeatures.Bit(BandType.DscpRemark), MeterOptions.Kbps, 1),
    };

    /// <summary>Meters have a table of their own, and do not count.</summary>
    public int Entries => Tables.Sum(table => table.Count) + Groups.Count;

    public TablePlace PlaceOfGroup(uint groupId) => new(Groups, Vector256.CreateScalar<ulong>(groupId));

    /// <summary>The rules that a modify, a delete or a request for counters selects (OpenFlow 1.3, 6.4).</summary>
    /// <param name="strictPriority">When given, only the rule of this priority and of exactly this match.</param>
    public List<FlowRule> Select(FlowStatsRequest filter, ushort? strictPriority = null)
    {
        if (filter.Match.OtherFields.Count > 0)
        {
            return [];
        }

        var pattern = MatchPattern.Of(filter.Match);
        return
        [
            .. Tables
                .Where((_, id) => filter.TableId == Reserved.AllTables || filter.TableId == id)
                .SelectMany(table => strictPriority is not { } priority ? table.Within(pattern)
                    : table.Find(pattern, priority) is { } rule ? [rule] : [])
                .Where(rule => ((rule.Entry.Cookie ^ filter.Cookie) & filter.CookieMask) == 0
                    && (filter.OutPort == Reserved.AnyPort || rule.Actions.Contains(new OutputAction(filter.OutPort)))
                    && (filter.OutGroup == Reserved.AnyGroup || rule.Actions.Contains(new GroupAction(filter.OutGroup)))),
        ];
    }

    /// <summary>Ports that stay keep their counters.</summary>
    public void Rewire(NetworkSwitch description, IEnumerable<LinkState> outgoing, IEnumerable<LinkState> incoming, DateTimeOffset now)
    {
        var (from, to) = (outgoing.ToDictionary(link => link.Wire.FromPort), incoming.ToDictionary(link => link.Wire.ToPort));
        Description = description;
        Ports = from.Keys.Union(to.Keys).Union([description.HostPort]).Order()
            .ToDictionary(number => number, number => Ports.GetValueOrDefault(number) ?? new Port(number, now));
        foreach (var (number, port) in Ports)
        {
            (port.Outgoing, port.Incoming) = (from.GetValueOrDefault(number), to.GetValueOrDefault(number));
        }
    }
}
