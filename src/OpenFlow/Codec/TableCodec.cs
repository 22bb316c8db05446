namespace SwanOrleans.OpenFlow;

/// <summary>Rules and groups, as they are written to a switch and as it lists them.</summary>
internal static class TableCodec
{
    public static WireWriter FlowMod(this WireWriter writer, FlowMod mod) => writer
        .U64(mod.Entry.Cookie).U64(mod.CookieMask).U8(mod.Entry.TableId).U8((byte)mod.Command)
        .U16(mod.Entry.IdleTimeoutSeconds).U16(mod.Entry.HardTimeoutSeconds).U16(mod.Entry.Priority)
        .U32(Reserved.NoBuffer).U32(mod.OutPort).U32(mod.OutGroup).U16(mod.Flags).Pad(2)
        .Match(mod.Entry.Match).Each(mod.Entry.Instructions, ActionCodec.WriteInstruction);

    public static FlowMod ReadFlowMod(ref WireReader body)
    {
        var (cookie, cookieMask, table, command) = (body.U64(), body.U64(), body.U8(), (FlowModCommand)body.U8());
        var (idle, hard, priority) = (body.U16(), body.U16(), body.U16());
        body.Skip(4);
        var (outPort, outGroup, flags) = (body.U32(), body.U32(), body.U16());
        body.Skip(2);
        var entry = new FlowEntry(table, priority, MatchCodec.Read(ref body), cookie, body.ToEnd(ActionCodec.ReadInstruction))
        {
            IdleTimeoutSeconds = idle,
            HardTimeoutSeconds = hard,
        };
        return new(command, entry) { CookieMask = cookieMask, OutPort = outPort, OutGroup = outGroup, Flags = flags };
    }

    public static WireWriter FlowStatsRequest(this WireWriter writer, FlowStatsRequest request) => writer
        .U8(request.TableId).Pad(3).U32(request.OutPort).U32(request.OutGroup).Pad(4)
        .U64(request.Cookie).U64(request.CookieMask).Match(request.Match);

    public static FlowStatsRequest ReadFlowStatsRequest(ref WireReader body)
    {
        var table = body.U8();
        body.Skip(3);
        var (outPort, outGroup) = (body.U32(), body.U32());
        body.Skip(4);
        return new()
        {
            TableId = table,
            OutPort = outPort,
            OutGroup = outGroup,
            Cookie = body.U64(),
            CookieMask = body.U64(),
            Match = MatchCodec.Read(ref body),
        };
    }

    public static void WriteFlowStats(WireWriter writer, FlowStats stats)
    {
        var (start, entry) = (writer.Length, stats.Entry);
        writer.Pad(2).U8(entry.TableId).Pad(1).Duration(stats.Age)
            .U16(entry.Priority).U16(entry.IdleTimeoutSeconds).U16(entry.HardTimeoutSeconds).Pad(6)
            .U64(entry.Cookie).U64(stats.Packets).U64(stats.Bytes)
            .Match(entry.Match).Each(entry.Instructions, ActionCodec.WriteInstruction).Close(start, 0);
    }

    public static FlowStats ReadFlowStats(ref WireReader reader, DecodedEntries<FlowEntry> known)
    {
        var body = reader.Sized(0);
        var table = body.U8();
        body.Skip(1);
        var (age, priority, idle, hard) = (body.Duration(), body.U16(), body.U16(), body.U16());
        body.Skip(6);
        var (cookie, packets, bytes) = (body.U64(), body.U64(), body.U64());
        var rest = body.Unread;
        if (known.Find(rest) is not { } entry
            || (entry.TableId, entry.Priority, entry.Cookie, entry.IdleTimeoutSeconds, entry.HardTimeoutSeconds)
                != (table, priority, cookie, idle, hard))
        {
            entry = known.Keep(rest, new(table, priority, MatchCodec.Read(ref body), cookie, body.ToEnd(ActionCodec.ReadInstruction))
            {
                IdleTimeoutSeconds = idle,
                HardTimeoutSeconds = hard,
            });
        }

        return new(entry, age, packets, bytes);
    }

    public static WireWriter GroupMod(this WireWriter writer, GroupMod mod) => writer.U16((ushort)mod.Command).Group(mod.Group);

    public static GroupMod ReadGroupMod(ref WireReader body) => new((GroupModCommand)body.U16(), ReadGroup(ref body));

    public static void WriteGroupDescription(WireWriter writer, GroupEntry group)
    {
        var start = writer.Length;
        writer.Pad(2).Group(group).Close(start, 0);
    }

    public static GroupEntry ReadGroupDescription(ref WireReader reader, DecodedEntries<GroupEntry> known)
    {
        var body = reader.Sized(0);
        var bytes = body.Unread;
        return known.Find(bytes) ?? known.Keep(bytes, ReadGroup(ref body));
    }

    public static void WriteGroupStats(WireWriter writer, GroupStats stats)
    {
        var start = writer.Length;
        writer.Pad(4).U32(stats.GroupId).U32(stats.Rules).Pad(4).Counter(stats.Total).Duration(stats.Age)
            .Each(stats.Buckets, (each, bucket) => each.Counter(bucket)).Close(start, 0);
    }

    public static GroupStats ReadGroupStats(ref WireReader reader)
    {
        var body = reader.Sized(0);
        body.Skip(2);
        var (groupId, rules) = (body.U32(), body.U32());
        body.Skip(4);
        return new(groupId, rules, ReadCounter(ref body), body.Duration(), body.ToEnd(ReadCounter));
    }

    private static WireWriter Counter(this WireWriter writer, Counter counter) => writer.U64(counter.Packets).U64(counter.Bytes);

    private static Counter ReadCounter(ref WireReader reader) => new(reader.U64(), reader.U64());

    private static WireWriter Group(this WireWriter writer, GroupEntry group) =>
        writer.U8((byte)group.Type).Pad(1).U32(group.GroupId).Each(group.Buckets, ActionCodec.WriteBucket);

    private static GroupEntry ReadGroup(ref WireReader body)
    {
        var type = (GroupType)body.U8();
        body.Skip(1);
        return new(body.U32(), type, body.ToEnd(ActionCodec.ReadBucket));
    }
}
