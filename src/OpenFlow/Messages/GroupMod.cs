namespace SwanOrleans.OpenFlow;

public sealed record GroupEntry(uint GroupId, GroupType Type = GroupType.All, ValueList<GroupBucket> Buckets = default);

/// <param name="WatchPort">The bucket is skipped while this port is down.</param>
public sealed record GroupBucket(ushort Weight, uint WatchPort, ValueList<FlowAction> Actions, uint WatchGroup = Reserved.AnyGroup);

/// <summary>Adds, replaces or deletes a group. Deleting a group deletes the rules that point to it.</summary>
public sealed record GroupMod(GroupModCommand Command, GroupEntry Group) : Message;

public enum GroupModCommand
{
    Add,
    Modify,
    Delete,
}

public enum GroupType
{
    All,
    Select,
    Indirect,
    FastFailover,
}
