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

        // An interrupted change can leave a group without rules, which would take the room of its own retry.
        foreach (var groupId in tables.UnusedGroups)
        {
            edit.RemoveGroup(groupId, "remove a stray group");
        }

        using var freeGroups = FreeGroups(tables).GetEnumerator();
        foreach (var ingress in change.Ingress.GroupBy(rule => (rule.Destination, rule.Class), (_, rules) => rules.Last()))
        {
            var held = tables.Ingress.GetValueOrDefault((ingress.Destination, ingress.Class));
            if (!ingress.Buckets.IsEmpty)
            {
                PutIngress(edit, tables, ingress, held, freeGroups);
            }
            else if (held is not null)
            {
                RemoveIngress(edit, held);
            }
        }

        return edit;
    }

    /// <summary>Completes what is ours and still means something, and removes the rest of what is ours.</summary>
    public static TableEdit ForRepair(InstalledTables tables)
    {
        var edit = new TableEdit(tables);
        var kept = new HashSet<FlowEntry?>();
        foreach (var rule in TableLayout.FixedRules)
        {
            Keep(rule, "install a fixed rule");
        }

        // Laying a label out again moves the end of its tunnel to today's host port.
        foreach (var rule in tables.OurRules)
        {
            if (InstalledTables.GuessLabel(rule) is { } label && TableLayout.RuleFor(label, tables.Device) is var right
                && tables.InSlotOf(right) == rule)
            {
                Keep(right, $"repair label {label.Label}");
            }
        }

        foreach (var held in tables.Ingress.Values)
        {
            var purpose = $"repair {Describe(held.Rule)}";
            kept.UnionWith(held.Rules);
            if (held.GroupId is { } groupId)
            {
                foreach (var rule in TableLayout.RulesFor(held.Destination, held.Rule.Class, groupId, tables.Device))
                {
                    Keep(rule, purpose, groupId);
                }
            }
            else if (held is { Missing: > 0, Completion: { } whole })
            {
                RangeDiff.Put(edit, tables, held.Destination, whole, purpose);
            }
        }

        foreach (var rule in tables.OurRules.Where(rule => !kept.Contains(rule)))
        {
            edit.RemoveRule(rule, "remove a stray rule");
        }

        foreach (var groupId in tables.OurGroups.Except(tables.Ingress.Values.Select(held => held.GroupId).OfType<uint>()))
        {
            edit.RemoveGroup(groupId, "remove a stray group");
        }

        return edit;

        void Keep(FlowEntry rule, string purpose, uint? group = null)
        {
            kept.Add(tables.InSlotOf(rule));
            edit.PutRule(rule, purpose, group);
        }
    }

    /// <summary>Takes back the new ingress rules of which the switch accepted only a part.</summary>
    public static TableEdit ForRollback(InstalledTables before, InstalledTables after)
    {
        var edit = new TableEdit(after);
        var used = after.Ingress.Values.Select(held => held.GroupId).OfType<uint>();
        foreach (var groupId in after.OurGroups.Except(before.OurGroups).Except(used))
        {
            edit.RemoveGroup(groupId, "remove a group that got no rule");
        }

        foreach (var (_, held) in after.Ingress.Where(flow => flow.Value.Missing > 0 && !before.Ingress.ContainsKey(flow.Key)))
        {
            RemoveIngress(edit, held);
        }

        return edit;
    }

    private static void PutIngress(
        TableEdit edit, InstalledTables tables, IngressRule ingress, InstalledIngress? held, IEnumerator<uint> freeGroups)
    {
        var purpose = $"install {Describe(ingress)}";
        if (tables.Network.FindSite(ingress.Destination) is not { Prefixes.IsEmpty: false } destination)
        {
            edit.Refuse(purpose, "the network has no such site, or the site has no prefix");
            return;
        }

        var fault = ingress.Buckets.Select(bucket => LabelFault(bucket.Label)).FirstOrDefault(found => found is not null);
        if (fault is null && tables.Device.Ranges is not null)
        {
            RangeDiff.Put(edit, tables, destination, ingress, purpose);
            return;
        }

        if (fault is not null || (held is null && !freeGroups.MoveNext()))
        {
            edit.Refuse(purpose, fault ?? "all of the controller's group ids are taken");
            return;
        }

        var groupId = held?.GroupId ?? freeGroups.Current;
        if (held?.Rule != ingress)
        {
            edit.PutGroup(held is null ? GroupModCommand.Add : GroupModCommand.Modify, TableLayout.GroupFor(ingress, groupId), purpose);
        }

        foreach (var rule in TableLayout.RulesFor(destination, ingress.Class, groupId, tables.Device))
        {
            edit.PutRule(rule, purpose, groupId);
        }
    }

    private static void RemoveIngress(TableEdit edit, InstalledIngress held)
    {
        var purpose = $"remove {Describe(held.Rule)}";
        foreach (var rule in held.Rules)
        {
            edit.RemoveRule(rule, purpose);
        }

        if (held.GroupId is { } groupId)
        {
            edit.RemoveGroup(groupId, purpose);
        }
    }

    private static IEnumerable<uint> FreeGroups(InstalledTables tables) =>
        Enumerable.Sequence(TableLayout.FirstGroup, TableLayout.LastGroup, 1u).Except(tables.OurGroups);

    private static string? LabelFault(uint label) => label is < LabelRule.FirstLabel or > LabelRule.LastLabel
        ? $"label {label} is outside {LabelRule.FirstLabel} to {LabelRule.LastLabel}"
        : null;

    private static string Describe(IngressRule ingress) => $"the split of {ingress.Class.Name()} traffic to {ingress.Destination}";
}
