using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>Applies operations to one switch (OpenFlow 1.3, section 6). A refused one changes nothing.</summary>
internal sealed class TableWriter(Datapath datapath, DataPlane plane, SwitchFaults faults)
{
    public const ushort CheckOverlap = 2;

    private readonly Dictionary<uint, HashSet<FlowRule>> _rulesByGroup = [];

    private static ErrorCode Overlap { get; } = new(5, 3);

    public long Operations { get; private set; }

    public ErrorCode? Apply(Message operation)
    {
        var effect = new TableEffect();
        var error = operation switch
        {
            FlowMod mod => Apply(mod, effect),
            GroupMod mod => Apply(mod, effect),
            _ => Apply((MeterMod)operation, effect),
        };
        if (effect.Places.Count > 0)
        {
            Operations++;
            plane.TablesChanged(datapath, effect);
        }

        return error;
    }

    private ErrorCode? Apply(FlowMod mod, TableEffect effect)
    {
        var (entry, deletes) = (mod.Entry, mod.Command is FlowModCommand.Delete or FlowModCommand.DeleteStrict);
        var error = !Enum.IsDefined(mod.Command) ? ErrorCode.BadFlowCommand
            : entry.TableId >= Datapath.TableCount && !(deletes && entry.TableId == Reserved.AllTables) ? ErrorCode.BadTableId
            : deletes ? null : ModValidator.Check(entry, datapath);
        if (error is not null || mod.Command == FlowModCommand.Add)
        {
            return error ?? Add(mod, effect);
        }

        var filter = new FlowStatsRequest
        {
            TableId = entry.TableId,
            Match = entry.Match,
            Cookie = entry.Cookie,
            CookieMask = mod.CookieMask,
        };
        var rules = datapath.Select(
            deletes ? filter with { OutPort = mod.OutPort, OutGroup = mod.OutGroup } : filter,
            mod.Command is FlowModCommand.ModifyStrict or FlowModCommand.DeleteStrict ? entry.Priority : null);
        foreach (var rule in rules)
        {
            if (deletes)
            {
                Remove(rule, effect);
            }
            else
            {
                Write(rule, rule.Entry with { Instructions = entry.Instructions }, mod.Flags, effect);
            }
        }

        return null;
    }

    private ErrorCode? Add(FlowMod mod, TableEffect effect)
    {
        var (table, pattern, priority) = (datapath.Tables[mod.Entry.TableId], MatchPattern.Of(mod.Entry.Match), mod.Entry.Priority);
        if ((mod.Flags & CheckOverlap) != 0
            && table.Within(default).Any(other => other.Entry.Priority == priority && other.Pattern.Overlaps(pattern)))
        {
            return Overlap;
        }

        if (table.Find(pattern, priority) is not { } rule)
        {
            if (!HasRoom())
            {
                return ErrorCode.TableFull;
            }

            table.Add(rule = new FlowRule(mod.Entry), effect);
        }

        rule.InstalledAt = plane.Now;
        Write(rule, mod.Entry, mod.Flags, effect);
        return null;
    }

    private void Write(FlowRule rule, FlowEntry entry, ushort flags, TableEffect effect)
    {
        Unlink(rule);
        rule.Entry = entry;
        foreach (var action in rule.Actions.OfType<GroupAction>())
        {
            _rulesByGroup[action.GroupId].Add(rule);
        }

        if ((flags & FlowMod.ResetCounts) != 0)
        {
            rule.Counter.Reset(plane.Now);
        }

        effect.Places.Add(datapath.Tables[entry.TableId].PlaceOf(rule));
    }

    private void Remove(FlowRule rule, TableEffect effect)
    {
        Unlink(rule);
        datapath.Tables[rule.Entry.TableId].Remove(rule, effect);
    }

    private void Unlink(FlowRule rule)
    {
        foreach (var action in rule.Actions.OfType<GroupAction>())
        {
            _rulesByGroup[action.GroupId].Remove(rule);
        }
    }

    private ErrorCode? Apply(GroupMod mod, TableEffect effect)
    {
        var id = mod.Group.GroupId;
        if (mod.Command == GroupModCommand.Delete)
        {
            Delete(id == Reserved.AllGroups ? [.. datapath.Groups.Keys] : [id], effect);
            return null;
        }

        var error = ModValidator.Check(mod.Group, datapath) ?? (mod.Command, Exists: datapath.Groups.ContainsKey(id)) switch
        {
            (GroupModCommand.Add, Exists: true) => ErrorCode.GroupExists,
            (GroupModCommand.Add, Exists: false) => HasRoom() ? null : ErrorCode.OutOfGroups,
            (GroupModCommand.Modify, var exists) => exists ? null : (ErrorCode?)ErrorCode.UnknownGroup,
            _ => ErrorCode.BadGroupCommand,
        };
        if (error is null)
        {
            datapath.Groups[id] = mod.Group;
            _rulesByGroup.TryAdd(id, []);
            effect.Places.Add(datapath.PlaceOfGroup(id));
        }

        return error;
    }

    private void Delete(uint[] groupIds, TableEffect effect)
    {
        foreach (var id in groupIds.Where(datapath.Groups.ContainsKey))
        {
            _rulesByGroup[id].ToList().ForEach(rule => Remove(rule, effect));
            _rulesByGroup.Remove(id);
            datapath.Groups.Remove(id);
            effect.Places.Add(datapath.PlaceOfGroup(id));
        }
    }

    private ErrorCode? Apply(MeterMod mod, TableEffect effect)
    {
        var id = mod.Meter.MeterId;
        if (mod.Command == MeterModCommand.Delete)
        {
            foreach (var (gone, meter) in datapath.Meters.Where(held => id == Reserved.AllMeters || id == held.Key).ToList())
            {
                datapath.Select(new()).FindAll(rule => rule.MeterId == gone).ForEach(rule => Remove(rule, effect));
                datapath.Meters.Remove(gone);
                effect.Places.Add(meter.Place);
            }

            return null;
        }

        var error = ModValidator.Check(mod.Meter, datapath.MeterFeatures) ?? (mod.Command, Exists: datapath.Meters.ContainsKey(id)) switch
        {
            _ when faults.RefusesRemark && mod.Meter.Bands[0].Type == BandType.DscpRemark => ErrorCode.BadBand,
            (MeterModCommand.Add, var exists) => exists ? ErrorCode.MeterExists : null,
            (MeterModCommand.Modify, var exists) => exists ? null : (ErrorCode?)ErrorCode.UnknownMeter,
            _ => ErrorCode.BadMeterCommand,
        };
        if (error is null)
        {
            datapath.Meters.TryAdd(id, new Meter(mod.Meter));
            datapath.Meters[id].Entry = mod.Meter;
            effect.Places.Add(datapath.Meters[id].Place);
        }

        return error;
    }

    /// <summary>A controller can know the limit that the network states, so only running into that one is a breach.</summary>
    private bool HasRoom()
    {
        var (device, entries) = (datapath.Description, datapath.Entries);
        if (entries >= device.Rules)
        {
            plane.Log.Add(2, $"Switch {device.Name} was sent one more entry when its {device.Rules} were taken.");
            return false;
        }

        return faults.TableLimit is not { } limit || entries < limit;
    }
}
