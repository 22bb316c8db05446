using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>The fewest operations that take a switch from what it holds to what it should.</summary>
internal static class TableDiff
{
    public static TableEdit ForChange(InstalledTables tables, TableChange change)
    {
        var edit = new TableEdit(tables);
        foreach (var label in change.RemoveLabels.Except(change.PutLabels.Select(put => put.Label)))
        {
            if (tables.InSlotOf(TableLayout.RuleFor(new(label, null), tables.Device)) is { } held && TableLayout.IsOurs(held))
            {
                edit.RemoveRule(held, $"remove label {label}");
            }
        }

        foreach (var label in change.PutLabels.GroupBy(put => put.Label, (_, puts) => puts.Last()))
        {
            var purpose = $"install label {label.Label}";
            if (LabelFault(label.Label) is { } fault)
            {
                edit.Refuse(purpose, fault);
            }
            else
            {
                edit.PutRule(TableLayout.RuleFor(label, tables.Device), purpose);
            }
        }

        // An interrupted change can leave entries that no packet reaches, which would take the room of its own retry.
        RemoveLeftovers(edit, tables, tables.UnusedGroups, "remove a stray group");
        var groups = new GroupDiff(edit, tables);
        foreach (var ingress in change.Ingress.GroupBy(rule => (rule.Destination, rule.Class), (_, rules) => rules.Last()))
        {
            var held = tables.Ingress.GetValueOrDefault((ingress.Destination, ingress.Class));
            if (!ingress.Buckets.IsEmpty)
            {
                PutIngress(edit, tables, ingress, held, groups);
            }
            else if (held is not null)
            {
                RemoveIngress(edit, held);
            }
        }

        return edit;
    }

    /// <summary>Completes what is ours and still means something, and removes the rest of what is ours.</summary>
    /// <param name="withDemotion">False for a switch that is known to refuse <see cref="TableLayout.DemotedRule"/>.</param>
    public static TableEdit ForRepair(InstalledTables tables, bool withDemotion = true)
    {
        var edit = new TableEdit(tables);
        var kept = new HashSet<FlowEntry?>(tables.LeftoverRules);
        foreach (var rule in TableLayout.FixedRules.Where(rule => withDemotion || rule != TableLayout.DemotedRule))
        {
            Keep(rule, "install a fixed rule");
        }

        // Laying a label out again moves the end of its tunnel to today's host port.
        foreach (var rule in tables.OtherRules)
        {
            if (InstalledTables.GuessLabel(rule) is { } label && TableLayout.RuleFor(label, tables.Device) is var right
                && tables.InSlotOf(right) == rule)
            {
                Keep(right, $"repair label {label.Label}");
            }
        }

        RemoveLeftovers(edit, tables, tables.OurGroups.Except(tables.HeldGroups), "remove a stray group");
        var groups = new GroupDiff(edit, tables);
        foreach (var held in tables.Ingress.Values)
        {
            var purpose = $"repair {Describe(held.Rule)}";
            kept.UnionWith([.. held.Rules, .. held.Excess?.Rules ?? []]);
            if (held.GroupId is { } groupId)
            {
                kept.UnionWith(TableLayout.RulesFor(held.Destination, held.Rule.Class, groupId, tables.Device).Select(tables.InSlotOf));
                groups.Put(held.Destination, held.Completion ?? held.Rule, held, purpose);
            }
            else if (held is { Missing: > 0, Completion: { } whole })
            {
                RangeDiff.Put(edit, tables, held.Destination, whole, purpose);
            }
        }

        foreach (var rule in tables.OtherRules.Where(rule => !kept.Contains(rule)))
        {
            edit.RemoveRule(rule, "remove a stray rule");
        }

        return edit;

        void Keep(FlowEntry rule, string purpose)
        {
            kept.Add(tables.InSlotOf(rule));
            edit.PutRule(rule, purpose);
        }
    }

    /// <summary>Takes back the new ingress rules of which the switch accepted only a part, and what no packet has come to reach.</summary>
    public static TableEdit ForRollback(InstalledTables before, InstalledTables after)
    {
        var edit = new TableEdit(after);
        RemoveLeftovers(edit, after, after.OurGroups.Except(before.OurGroups).Except(after.HeldGroups), "remove a group that got no rule");
        foreach (var (_, held) in after.Ingress.Where(flow => flow.Value.Missing > 0 && !before.Ingress.ContainsKey(flow.Key)))
        {
            RemoveIngress(edit, held);
        }

        return edit;
    }

    private static void PutIngress(TableEdit edit, InstalledTables tables, IngressRule ingress, InstalledIngress? held, GroupDiff groups)
    {
        var purpose = $"install {Describe(ingress)}";
        var faults = ingress.Buckets.Concat(ingress.Excess?.Buckets ?? []).Select(bucket => LabelFault(bucket.Label));
        if (tables.Network.FindSite(ingress.Destination) is not { Prefixes.IsEmpty: false } destination)
        {
            edit.Refuse(purpose, "the network has no such site, or the site has no prefix");
        }
        else if ((faults.FirstOrDefault(found => found is not null) ?? GroupDiff.Fault(ingress, tables)) is { } fault)
        {
            edit.Refuse(purpose, fault);
        }
        else if (tables.Device.Ranges is not null)
        {
            RangeDiff.Put(edit, tables, destination, ingress, purpose);
        }
        else
        {
            groups.Put(destination, ingress, held, purpose);
        }
    }

    private static void RemoveIngress(TableEdit edit, InstalledIngress held) =>
        GroupDiff.Remove(edit, held, $"remove {Describe(held.Rule)}");

    private static void RemoveLeftovers(TableEdit edit, InstalledTables tables, IEnumerable<uint> groupIds, string purpose)
    {
        foreach (var rule in tables.LeftoverRules)
        {
            edit.RemoveRule(rule, "remove a stray rule");
        }

        foreach (var groupId in groupIds)
        {
            edit.RemoveGroup(groupId, purpose);
        }

        foreach (var meterId in tables.UnusedMeters)
        {
            edit.RemoveMeter(meterId, "remove a stray meter");
        }
    }

    private static string? LabelFault(uint label) => label is < LabelRule.FirstLabel or > LabelRule.LastLabel
        ? $"label {label} is outside {LabelRule.FirstLabel} to {LabelRule.LastLabel}"
        : null;

    private static string Describe(IngressRule ingress) => $"the split of {ingress.Class.Name()} traffic to {ingress.Destination}";
}
