namespace SwanOrleans.OpenFlow.Tests;

/// <summary>Just enough of a switch to answer a driver. A test overrides any answer through <see cref="Script"/>.</summary>
internal sealed class ScriptedSwitch
{
    public List<FlowEntry> Rules { get; } = [];

    public List<GroupEntry> Groups { get; } = [];

    public List<MeterEntry> Meters { get; } = [];

    public List<PortDescription> Ports { get; } = [];

    public List<Message> Received { get; } = [];

    public int Room { get; set; } = int.MaxValue;

    /// <summary>Gives the answers to a message, or null to let the switch handle it.</summary>
    public Func<Message, Message[]?> Script { get; set; } = _ => null;

    /// <summary>The changes received and the barriers between them, such as <c>group Add | rule Add</c>.</summary>
    public string Writes => string.Join(' ', Received.Select(message => message switch
    {
        FlowMod mod => $"rule {mod.Command}",
        GroupMod mod => $"group {mod.Command}",
        BarrierRequest => "|",
        _ => null,
    }).OfType<string>()).Trim('|', ' ');

    public async Task ServeAsync(MessageStream stream)
    {
        using (stream)
        {
            while (await stream.ReadAsync(HubRig.Token) is { } message)
            {
                Received.Add(message);
                var replies = Script(message) ?? Answer(message);
                await stream.WriteAsync(replies.Select(reply => reply with { Xid = message.Xid }), HubRig.Token);
            }
        }
    }

    public IEnumerable<Message> Answer(Message message)
    {
        var full = Rules.Count + Groups.Count >= Room;
        switch (message)
        {
            case FlowMod { Command: FlowModCommand.Add } when full:
                return [new ErrorMessage(ErrorCode.TableFull)];
            case GroupMod { Command: GroupModCommand.Add } when full:
                return [new ErrorMessage(ErrorCode.OutOfGroups)];
            case FlowMod { Entry: var entry } mod:
                Rules.RemoveAll(rule => (rule.TableId, rule.Priority, rule.Match) == (entry.TableId, entry.Priority, entry.Match));
                Rules.AddRange(mod.Command is FlowModCommand.Add or FlowModCommand.ModifyStrict ? [entry] : []);
                return [];
            case GroupMod mod:
                Groups.RemoveAll(group => group.GroupId == mod.Group.GroupId);
                Groups.AddRange(mod.Command == GroupModCommand.Delete ? [] : [mod.Group]);
                return [];
            case MeterMod mod:
                Meters.RemoveAll(meter => meter.MeterId == mod.Meter.MeterId);
                Meters.AddRange(mod.Command == MeterModCommand.Delete ? [] : [mod.Meter]);
                return [];
            case FlowStatsRequest:
                return ReplyParts.Split(
                    new FlowStatsReply([.. Rules.Select(rule => new FlowStats(rule, TimeSpan.FromSeconds(5), 1, 100))]));
            case GroupDescriptionRequest:
                return ReplyParts.Split(new GroupDescriptionReply([.. Groups]));
            case PortDescriptionRequest:
                return [new PortDescriptionReply([.. Ports])];
            case RoleRequest role:
                return [new RoleReply(role.Role, role.GenerationId)];
            case SetConfig:
                return [];
            case BarrierRequest:
                return [new BarrierReply()];
            default:
                return [new ErrorMessage(ErrorCode.BadType)];
        }
    }
}
