namespace SwanOrleans.OpenFlow;

/// <param name="Purpose">What the message does, in words that follow "Could not".</param>
/// <param name="NeedsGroup">A group without which the message is not worth sending.</param>
internal sealed record Operation(Message Message, string Purpose, uint? NeedsGroup = null);

/// <summary>Operations in four phases. A switch may reorder within a phase, so a barrier must stand between phases.</summary>
internal sealed class TableEdit(InstalledTables tables)
{
    private readonly List<Operation> _ruleRemovals = [];
    private readonly List<Operation> _groupRemovals = [];
    private readonly List<Operation> _targets = [];
    private readonly List<Operation> _pointers = [];

    /// <summary>Removals first, to make room. A group comes before the rules that point to it, and goes after them.</summary>
    public IEnumerable<IReadOnlyList<Operation>> Phases =>
        new[] { _ruleRemovals, _groupRemovals, _targets, _pointers }.Where(phase => phase.Count > 0);

    /// <summary>What was asked for and will not be sent, and why.</summary>
    public List<string> Refusals { get; } = [];

    public bool MetFullTable { get; set; }

    public void Refuse(string purpose, object reason) => Refusals.Add($"Could not {purpose} on {tables.Device.Name}: {reason}.");

    public void RemoveRule(FlowEntry rule, string purpose) => _ruleRemovals.Add(
        new(new FlowMod(FlowModCommand.DeleteStrict, rule with { Instructions = [] }) { CookieMask = ulong.MaxValue }, purpose));

    public void RemoveGroup(uint groupId, string purpose) =>
        _groupRemovals.Add(new(new GroupMod(GroupModCommand.Delete, new(groupId)), purpose));

    public void PutGroup(GroupModCommand command, GroupEntry group, string purpose) =>
        _targets.Add(new(new GroupMod(command, group), purpose));

    public void PutRule(FlowEntry rule, string purpose, uint? needsGroup = null) =>
        Put(needsGroup is null ? _targets : _pointers, new(new FlowMod(FlowModCommand.Add, rule), purpose, needsGroup), rule);

    /// <summary>A modify keeps the rule's age with its counters, where an add would restart the one and not the other.</summary>
    public void PutRange(FlowEntry rule, string purpose)
    {
        var isThere = tables.InSlotOf(rule) is { } held && held with { Instructions = rule.Instructions } == rule;
        Put(_pointers, new(new FlowMod(isThere ? FlowModCommand.ModifyStrict : FlowModCommand.Add, rule), purpose), rule);
    }

    private void Put(List<Operation> phase, Operation operation, FlowEntry rule)
    {
        var held = tables.InSlotOf(rule);
        if (held is not null && !TableLayout.IsOurs(held))
        {
            Refuse(operation.Purpose, $"someone else's rule, with cookie 0x{held.Cookie:x}, has the same match and priority");
        }
        else if (held != rule)
        {
            phase.Add(operation);
        }
    }
}
