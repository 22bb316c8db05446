namespace SwanOrleans.OpenFlow;

/// <param name="Purpose">What the message does, in words that follow "Could not".</param>
/// <param name="Flow">The id of a flow's group. Once one of a flow's operations is refused, its later phases are not safe to send.</param>
internal sealed record Operation(Message Message, string Purpose, uint? Flow = null);

/// <summary>Removals come early, to make room. An entry comes before the rules that lead to it, and goes after them.</summary>
internal enum Phase
{
    /// <summary>Rules stop leading to what is about to be removed.</summary>
    Bypasses,
    RuleRemovals,
    TargetRemovals,

    /// <summary>Label rules, groups and meters.</summary>
    Targets,

    /// <summary>A flow's rules past table 0.</summary>
    LaterRules,
    Pointers,
}

/// <summary>Operations in phases. A switch may reorder within a phase, so a barrier must stand between phases.</summary>
internal sealed class TableEdit(InstalledTables tables)
{
    private readonly SortedDictionary<Phase, List<Operation>> _phases = [];
    private readonly HashSet<uint?> _halted = [];
    private readonly HashSet<FlowEntry> _removed = [];

    /// <summary>Each is worked out when it is reached, without the flows that have been halted by then.</summary>
    public IEnumerable<IReadOnlyList<Operation>> Phases =>
        _phases.Values.Select(phase => phase.FindAll(operation => !_halted.Contains(operation.Flow))).Where(phase => phase.Count > 0);

    /// <summary>What was asked for and will not be sent, and why.</summary>
    public List<string> Refusals { get; } = [];

    public bool MetFullTable { get; set; }

    /// <param name="halts">A flow of which no more is to be sent.</param>
    public void Refuse(string purpose, object reason, uint? halts = null)
    {
        Refusals.Add($"Could not {purpose} on {tables.Device.Name}: {reason}.");
        if (halts is not null)
        {
            _halted.Add(halts);
        }
    }

    public void RemoveRule(FlowEntry rule, string purpose, uint? flow = null, Phase phase = Phase.RuleRemovals)
    {
        _removed.Add(rule);
        var mod = new FlowMod(FlowModCommand.DeleteStrict, rule with { Instructions = [] }) { CookieMask = ulong.MaxValue };
        Add(phase, mod, purpose, flow);
    }

    public void RemoveGroup(uint groupId, string purpose, uint? flow = null) =>
        Add(Phase.TargetRemovals, new GroupMod(GroupModCommand.Delete, new(groupId)), purpose, flow);

    public void RemoveMeter(uint meterId, string purpose, uint? flow = null) =>
        Add(Phase.TargetRemovals, new MeterMod(MeterModCommand.Delete, new(meterId)), purpose, flow);

    public void PutGroup(GroupEntry group, string purpose, uint flow)
    {
        if (tables.OurGroup(group.GroupId) is var held && held != group)
        {
            Add(Phase.Targets, new GroupMod(held is null ? GroupModCommand.Add : GroupModCommand.Modify, group), purpose, flow);
        }
    }

    public void PutMeter(MeterEntry meter, string purpose, uint flow)
    {
        var command = tables.OurMeters.ContainsKey(meter.MeterId) ? MeterModCommand.Modify : MeterModCommand.Add;
        Add(Phase.Targets, new MeterMod(command, meter), purpose, flow);
    }

    public void PutRule(FlowEntry rule, string purpose) => Write(Phase.Targets, rule, inPlace: false, purpose);

    public void PutRange(FlowEntry rule, string purpose) =>
        Write(Phase.Pointers, rule, tables.InSlotOf(rule) is { } held && held with { Instructions = rule.Instructions } == rule, purpose);

    /// <summary>A rule's age and its counters are read as a pair. A modify keeps both, and an add is told to restart both.</summary>
    /// <param name="inPlace">The rule that is there now differs in its instructions at most, and nothing will remove it.</param>
    public void Write(Phase phase, FlowEntry rule, bool inPlace, string purpose, uint? flow = null)
    {
        var held = tables.InSlotOf(rule);
        if (held is not null && !TableLayout.IsOurs(held))
        {
            var reason = $"someone else's rule, with cookie 0x{held.Cookie:x}, has the same match and priority";
            Refuse(purpose, reason, phase == Phase.LaterRules ? flow : null);
        }
        else if (held != rule || _removed.Contains(rule))
        {
            var mod = new FlowMod(inPlace ? FlowModCommand.ModifyStrict : FlowModCommand.Add, rule);
            Add(phase, inPlace || held is null ? mod : mod with { Flags = FlowMod.ResetCounts }, purpose, flow);
        }
    }

    private void Add(Phase phase, Message message, string purpose, uint? flow) =>
        (_phases.GetValueOrDefault(phase) ?? (_phases[phase] = [])).Add(new(message, purpose, flow));
}
