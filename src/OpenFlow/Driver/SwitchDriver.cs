using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Reads and changes one switch in the controller's terms, for one caller at a time.</summary>
/// <remarks>
/// It remembers nothing of the tables: every call reads them behind a barrier, so whatever an abandoned call had sent is
/// accounted for. A lost connection throws <see cref="IOException"/>. The only timeout is the caller's token.
/// </remarks>
public sealed class SwitchDriver(SwitchConnection connection, Network network, NetworkSwitch device)
{
    private ulong? _confirmedEpoch;

    public NetworkSwitch Device => device;

    public WiringCheck Wiring { get; } = new(connection, network, device);

    /// <summary>Becomes the switch's master. A driver writes nothing before that, although a switch would let it.</summary>
    /// <exception cref="StaleEpochException">The switch has seen a newer epoch.</exception>
    public async Task ClaimAsync(ulong epoch, CancellationToken cancellationToken)
    {
        _confirmedEpoch = null;
        var answers = await connection.ExchangeAsync([new RoleRequest(ControllerRole.Master, epoch)], epoch, cancellationToken);
        _confirmedEpoch = answers[0] switch
        {
            [RoleReply { Role: ControllerRole.Master }] => epoch,
            [ErrorMessage error] when error.Code == ErrorCode.StaleGeneration => throw new StaleEpochException(device.DatapathId, epoch),
            var other => throw Refused("make the controller its master", other[^1]),
        };

        // These are the defaults. Until they are set, Open vSwitch tells a controller that dialled it of no port and no packet.
        await connection.ExchangeAsync([new SetConfig()], epoch, cancellationToken);
    }

    public async Task<SwitchTable> ReadAsync(CancellationToken cancellationToken) =>
        (await ReadTablesAsync(cancellationToken)).Tables.ToModel();

    /// <summary>Installs the fixed rules, and completes or removes our own strays. Writes nothing when all is right.</summary>
    /// <exception cref="SwitchRefusedException">The fixed rules could not be installed, so no tunnel can cross this switch.</exception>
    public async Task<SwitchTable> RepairAsync(CancellationToken cancellationToken)
    {
        var epoch = RequireClaim();
        var (before, _) = await ReadTablesAsync(cancellationToken);
        var edit = TableDiff.ForRepair(before);
        var after = await EditAsync(before, edit, epoch, cancellationToken);
        return TableLayout.FixedRules.All(rule => after.InSlotOf(rule) == rule)
            ? after.ToModel()
            : throw new SwitchRefusedException(string.Join(' ', edit.Refusals.Distinct().Prepend($"{device.Name} lacks its fixed rules.")));
    }

    /// <summary>Applies what the switch accepts of a change. A new ingress rule is installed whole or not at all.</summary>
    /// <exception cref="StaleEpochException">A newer controller has claimed the switch since this driver did.</exception>
    public async Task<ApplyResult> ApplyAsync(TableChange change, CancellationToken cancellationToken)
    {
        var epoch = RequireClaim();
        var (before, _) = await ReadTablesAsync(cancellationToken);
        var edit = TableDiff.ForChange(before, change);
        var after = await EditAsync(before, edit, epoch, cancellationToken);
        var rollback = TableDiff.ForRollback(before, after);
        after = await EditAsync(after, rollback, epoch, cancellationToken);
        return new(after.ToModel(), [.. edit.Refusals.Union(rollback.Refusals)]) { IsFull = edit.MetFullTable };
    }

    /// <summary>The bytes of each ingress rule over all its prefixes, with the age of the oldest.</summary>
    public async Task<ImmutableArray<IngressCounter>> ReadCountersAsync(CancellationToken cancellationToken)
    {
        var (tables, stats) = await ReadTablesAsync(cancellationToken);
        var byRule = stats.ToLookup(rule => rule.Entry);
        return
        [
            .. from held in tables.Ingress.Values
               let rules = held.Rules.SelectMany(rule => byRule[rule])
               select new IngressCounter(
                   held.Rule.Destination,
                   held.Rule.Class,
                   rules.Aggregate(0UL, (bytes, rule) => bytes + rule.Bytes),
                   rules.Max(rule => rule.Age)),
        ];
    }

    /// <summary>A switch that refuses to give its ports' or groups' counters has none.</summary>
    public async Task<SwitchCounters> ReadAllCountersAsync(CancellationToken cancellationToken)
    {
        var (tables, _) = await ReadTablesAsync(cancellationToken);
        var answers = await connection.ExchangeAsync([new PortStatsRequest(), new GroupStatsRequest()], null, cancellationToken);
        var groups = answers[1].OfType<GroupStatsReply>().SelectMany(part => part.Items).ToLookup(group => (uint?)group.GroupId);
        return new(
            tables.ToModel(),
            [.. answers[0].OfType<PortStatsReply>().SelectMany(part => part.Items)],
            [
                .. from held in tables.Ingress.Values
                   let counters = groups[held.GroupId].FirstOrDefault(stats => stats.Buckets.Count == held.Rule.Buckets.Length)
                   from row in held.Rule.Buckets.Index()
                   select new BucketCounter(held.Rule.Destination, held.Rule.Class, row.Item, counters?.Buckets[row.Index]),
            ]);
    }

    /// <summary>Whether our entries are still those of an earlier reading, and need no repair.</summary>
    public async Task<bool> StillHoldsAsync(SwitchTable earlier, CancellationToken cancellationToken)
    {
        var (tables, _) = await ReadTablesAsync(cancellationToken);
        var now = tables.ToModel();
        return now.Labels.SequenceEqual(earlier.Labels) && now.Ingress.SequenceEqual(earlier.Ingress)
            && !TableDiff.ForRepair(tables).Phases.Any();
    }

    /// <inheritdoc cref="WiringCheck.ProbeAsync"/>
    public Task ProbeAsync(CancellationToken cancellationToken) => Wiring.ProbeAsync(RequireClaim(), cancellationToken);

    /// <summary>Of the ports that the network gives it, those that are down, miswired or absent.</summary>
    public async Task<ImmutableHashSet<uint>> ReadDownPortsAsync(CancellationToken cancellationToken)
    {
        var answers = await connection.ExchangeAsync([new PortDescriptionRequest()], null, cancellationToken);
        var up = Items<PortDescription>(answers[0], "list its ports").Where(port => !port.IsDown).Select(port => port.Number).ToHashSet();
        return
        [
            .. Wiring.Ports.Select(port => port.Port).Append(device.HostPort).Except(up),
            .. Wiring.Ports.Where(port => port.IsMiswired).Select(port => port.Port),
        ];
    }

    private ulong RequireClaim() =>
        _confirmedEpoch ?? throw new InvalidOperationException($"{device.Name} has not confirmed this driver as its master.");

    private async Task<(InstalledTables Tables, List<FlowStats> Stats)> ReadTablesAsync(CancellationToken cancellationToken)
    {
        var answers = await connection.ExchangeAsync(
            [new BarrierRequest(), new FlowStatsRequest(), new GroupDescriptionRequest()], null, cancellationToken);
        RequireBarrier(answers[0]);
        var stats = Items<FlowStats>(answers[1], "list its rules");
        var groups = answers[2] is not [ErrorMessage error] ? Items<GroupEntry>(answers[2], "list its groups")
            : device.Ranges is not null ? []
            : throw new SwitchRefusedException($"{device.Name} did not list its groups: {GroupSupport.Explain(error.Code)}.");
        return (new(network, device, stats.Select(rule => rule.Entry), groups), stats);
    }

    /// <summary>Sends each phase with a barrier, adds the switch's refusals to the edit's, and gives the tables as they then are.</summary>
    private async Task<InstalledTables> EditAsync(InstalledTables before, TableEdit edit, ulong epoch, CancellationToken cancellationToken)
    {
        var refusedGroups = new HashSet<uint?>();
        foreach (var phase in edit.Phases)
        {
            var operations = phase.Where(operation => !refusedGroups.Contains(operation.NeedsGroup)).ToList();
            var answers = await connection.ExchangeAsync(
                [.. operations.Select(operation => operation.Message), new BarrierRequest()], epoch, cancellationToken);
            RequireBarrier(answers[^1]);
            foreach (var (operation, answer) in operations.Zip(answers))
            {
                if (answer is not [ErrorMessage error, ..])
                {
                    continue;
                }

                if (error.Code == ErrorCode.IsSlave)
                {
                    throw new StaleEpochException(device.DatapathId, epoch);
                }

                edit.Refuse(operation.Purpose, operation.Message is GroupMod ? GroupSupport.Explain(error.Code) : error.Code);
                edit.MetFullTable |= error.Code == ErrorCode.TableFull || error.Code == ErrorCode.OutOfGroups;
                if (operation.Message is GroupMod refused)
                {
                    refusedGroups.Add(refused.Group.GroupId);
                }
            }
        }

        return edit.Phases.Any() ? (await ReadTablesAsync(cancellationToken)).Tables : before;
    }

    private void RequireBarrier(ImmutableArray<Message> answer)
    {
        if (answer is not [BarrierReply])
        {
            throw Refused("confirm a barrier", answer[^1]);
        }
    }

    private List<T> Items<T>(ImmutableArray<Message> parts, string purpose) =>
        [.. parts.SelectMany(part => part is MultipartReply<T> reply ? reply.Items : throw Refused(purpose, part))];

    private SwitchRefusedException Refused(string purpose, Message answer) => new(answer is ErrorMessage error
        ? $"{device.Name} did not {purpose}: {error.Code}."
        : $"{device.Name} did not {purpose}: it answered with an unexpected {answer.GetType().Name}.");
}
