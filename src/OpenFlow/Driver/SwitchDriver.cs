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
    private bool _refusesDemotedRule;

    public NetworkSwitch Device => device;

    /// <summary>Known once the tables have been read over this connection. It falls if the switch refuses a band that it offered.</summary>
    public Metering Metering => device.Ranges is null ? connection.Meters?.Metering ?? Metering.None : Metering.None;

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
        _refusesDemotedRule = !after.Holds(TableLayout.DemotedRule);
        return TableLayout.FixedRules.Remove(TableLayout.DemotedRule).All(after.Holds)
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
        return before.MeterSupport.Remarks && !after.MeterSupport.Remarks
            ? await ApplyAsync(change, cancellationToken)
            : new(after.ToModel(), [.. edit.Refusals.Union(rollback.Refusals)]) { IsFull = edit.MetFullTable };
    }

    /// <summary>The bytes of each ingress rule over all its prefixes, with the age of the oldest.</summary>
    public async Task<ImmutableArray<IngressCounter>> ReadCountersAsync(CancellationToken cancellationToken)
    {
        var (tables, stats) = await ReadTablesAsync(cancellationToken);
        return CounterReading.OfIngress(tables, stats);
    }

    /// <summary>A switch that refuses to give its ports' or groups' counters has none.</summary>
    public async Task<SwitchCounters> ReadAllCountersAsync(CancellationToken cancellationToken)
    {
        var (tables, stats) = await ReadTablesAsync(cancellationToken);
        var answers = await connection.ExchangeAsync([new PortStatsRequest(), new GroupStatsRequest()], null, cancellationToken);
        var groups = answers[1].OfType<GroupStatsReply>().SelectMany(part => part.Items).ToLookup(group => (uint?)group.GroupId);
        return new(
            tables.ToModel(),
            [.. answers[0].OfType<PortStatsReply>().SelectMany(part => part.Items)],
            [.. tables.Ingress.Values.SelectMany(held => CounterReading.OfBuckets(held.Rule, held.Rule.Buckets, groups[held.GroupId]))])
        {
            ExcessBuckets =
            [
                .. tables.Ingress.Values
                    .SelectMany(held => CounterReading.OfBuckets(held.Rule, held.Excess?.Buckets ?? [], groups[held.Excess?.GroupId])),
            ],
            Ingress = CounterReading.OfIngress(tables, stats),
        };
    }

    /// <summary>Whether our entries are still those of an earlier reading, and need no repair.</summary>
    public async Task<bool> StillHoldsAsync(SwitchTable earlier, CancellationToken cancellationToken)
    {
        var (tables, _) = await ReadTablesAsync(cancellationToken);
        return tables.ToModel().HasRulesOf(earlier) && !TableDiff.ForRepair(tables, withDemotion: !_refusesDemotedRule).Phases.Any();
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
        var support = connection.Meters ?? await AskForMetersAsync(cancellationToken);
        Message[] requests = [new BarrierRequest(), new FlowStatsRequest(), new GroupDescriptionRequest()];
        var answers = await connection.ExchangeAsync(
            support.MaxMeter > 0 ? [.. requests, new MeterConfigRequest()] : requests, null, cancellationToken);
        RequireBarrier(answers[0]);
        var stats = Items<FlowStats>(answers[1], "list its rules");
        var groups = answers[2] is not [ErrorMessage error] ? Items<GroupEntry>(answers[2], "list its groups")
            : device.Ranges is not null ? []
            : throw new SwitchRefusedException($"{device.Name} did not list its groups: {GroupSupport.Explain(error.Code)}.");
        var meters = support.MaxMeter > 0 ? Items<MeterEntry>(answers[3], "list its meters") : [];
        return (new(network, device, stats.Select(rule => rule.Entry), groups, support, meters), stats);
    }

    /// <summary>Meters that cannot be read back are of no use.</summary>
    private async Task<MeterSupport> AskForMetersAsync(CancellationToken cancellationToken)
    {
        var answers = await connection.ExchangeAsync([new MeterFeaturesRequest(), new MeterConfigRequest()], null, cancellationToken);
        return connection.Meters ??= answers is [[MeterFeaturesReply { Items: [var features] }], [MeterConfigReply, ..]]
            ? MeterSupport.Of(features, connection.Tables)
            : MeterSupport.None;
    }

    /// <summary>Sends each phase with a barrier, adds the switch's refusals to the edit's, and gives the tables as they then are.</summary>
    private async Task<InstalledTables> EditAsync(InstalledTables before, TableEdit edit, ulong epoch, CancellationToken cancellationToken)
    {
        var hasWork = edit.Phases.Any();
        foreach (var operations in edit.Phases)
        {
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

                var reason = operation.Message is GroupMod ? GroupSupport.Explain(error.Code) : $"{error.Code}";
                edit.Refuse(operation.Purpose, reason, halts: operation.Flow);
                edit.MetFullTable |= error.Code == ErrorCode.TableFull || error.Code == ErrorCode.OutOfGroups;
                if (operation.Message is MeterMod { Meter.Bands: [{ Type: BandType.DscpRemark }] }
                    && (error.Code == ErrorCode.BadBand || error.Code == ErrorCode.BadBandValue))
                {
                    connection.Meters = before.MeterSupport with { Remarks = false };
                }
            }
        }

        return hasWork ? (await ReadTablesAsync(cancellationToken)).Tables : before;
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
