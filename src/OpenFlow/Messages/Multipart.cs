namespace SwanOrleans.OpenFlow;

/// <summary>Asks for the rules that are at least as narrow as <see cref="Match"/>, with their counters. By default, for all.</summary>
public sealed record FlowStatsRequest : Message
{
    public byte TableId { get; init; } = Reserved.AllTables;

    public uint OutPort { get; init; } = Reserved.AnyPort;

    public uint OutGroup { get; init; } = Reserved.AnyGroup;

    public ulong Cookie { get; init; }

    public ulong CookieMask { get; init; }

    public Match Match { get; init; } = Match.Any;
}

public sealed record GroupDescriptionRequest : Message;

public sealed record GroupStatsRequest(uint GroupId = Reserved.AllGroups) : Message;

public sealed record MeterConfigRequest(uint MeterId = Reserved.AllMeters) : Message;

public sealed record MeterFeaturesRequest : Message;

public sealed record PortDescriptionRequest : Message;

public sealed record PortStatsRequest(uint Port = Reserved.AnyPort) : Message;

/// <summary>One part of an answer that may be longer than a message can be.</summary>
public abstract record MultipartReply : Message
{
    /// <summary>Whether another part follows.</summary>
    public bool More { get; init; }
}

public abstract record MultipartReply<T>(ValueList<T> Items) : MultipartReply;

public sealed record FlowStatsReply(ValueList<FlowStats> Items) : MultipartReply<FlowStats>(Items);

public sealed record GroupDescriptionReply(ValueList<GroupEntry> Items) : MultipartReply<GroupEntry>(Items);

public sealed record GroupStatsReply(ValueList<GroupStats> Items) : MultipartReply<GroupStats>(Items);

public sealed record MeterConfigReply(ValueList<MeterEntry> Items) : MultipartReply<MeterEntry>(Items);

public sealed record MeterFeaturesReply(ValueList<MeterFeatures> Items) : MultipartReply<MeterFeatures>(Items);

public sealed record PortDescriptionReply(ValueList<PortDescription> Items) : MultipartReply<PortDescription>(Items);

public sealed record PortStatsReply(ValueList<PortStats> Items) : MultipartReply<PortStats>(Items);

public sealed record FlowStats(FlowEntry Entry, TimeSpan Age, ulong Packets, ulong Bytes);

/// <param name="Rules">How many rules and groups point to it.</param>
/// <param name="Buckets">In the order of the group's buckets.</param>
public sealed record GroupStats(uint GroupId, uint Rules, Counter Total, TimeSpan Age, ValueList<Counter> Buckets);

public readonly record struct Counter(ulong Packets, ulong Bytes);

/// <summary>A port's counters. One that the switch does not keep is <see cref="ulong.MaxValue"/>.</summary>
public sealed record PortStats(uint Port, TimeSpan Age)
{
    public ulong ReceivedPackets { get; init; }

    public ulong SentPackets { get; init; }

    public ulong ReceivedBytes { get; init; }

    public ulong SentBytes { get; init; }

    public ulong ReceiveDrops { get; init; }

    public ulong SendDrops { get; init; }
}
