using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Reads and changes one switch in the controller's terms, for one caller at a time.</summary>
/// <remarks>
/// Every call reads the tables behind a barrier, so whatever an abandoned call had sent is accounted for.
/// A lost connection throws <see cref="IOException"/>. The only timeout is the caller's token.
/// </remarks>
public sealed class SwitchDriver(SwitchConnection connection, Network network, NetworkSwitch device)
{
    private readonly TableReader _reader = new(connection, network, device);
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
            var other => throw device.Refused("make the controller its master", other[^1]),
        };

        // These are the defaults. Until they are set, Open vSwitch tells a controller that dialled it of no port and no packet.
        await connection.ExchangeAsync([new SetConfig()], epoch, cancellationToken);
    }

    public async Task<SwitchTable> ReadAsync(CancellationToken cancellationToken) =>
        (await _reader.ReadAsync(cancellationToken)).Tables.Model;

    /// <summary>Installs the fixed rules, and completes or removes our own strays. Writes nothing when all is right.</summary>
    /// <exception cref="SwitchRefusedException">The fixed rules could not be installed, so no tunnel can cross this switch.</exception>
    public async Task<SwitchSurvey> RepairAsync(CancellationToken cancellationToken)
    {
        var epoch = RequireClaim();
        var (tables, stats) = await _reader.ReadAsync(cancellationToken);
        var edit = tables.IsSound ? new TableEdit(tables) : TableDiff.ForRepair(tables);
        if (await SendAsync(tables, edit, epoch, cancellationToken))
        {
            (tables, stats) = await _reader.ReadAsync(cancellationToken);
        }

        _refusesDemotedRule = !tables.Holds(TableLayout.DemotedRule);
        return TableLayout.FixedRules.Remove(TableLayout.DemotedRule).All(tables.Holds)
            ? new(tables.Model, CounterReading.OfIngress(tables, stats))
            : throw new SwitchRefusedException(string.Join(' ', edit.Refusals.Distinct().Prepend($"{device.Name} lacks its fixed rules.")));
    }

    /// <summary>Applies what the switch accepts of a change. A new ingress rule is installed whole or not at all.</summary>
    /// <exception cref="StaleEpochException">A newer controller has claimed the switch since this driver did.</exception>
    public async Task<ApplyResult> ApplyAsync(TableChange change, CancellationToken cancellationToken)
    {
        var epoch = RequireClaim();
        var (before, _) = await _reader.ReadAsync(cancellationToken);
        var edit = TableDiff.ForChange(before, change);
        var after = await EditAsync(before, edit, epoch, cancellationToken);
        var rollback = TableDiff.ForRollback(before, after);
        after = await EditAsync(after, rollback, epoch, cancellationToken);
        return before.MeterSupport.Remarks && !after.MeterSupport.Remarks
            ? await ApplyAsync(change, cancellationToken)
            : new(after.Model, [.. edit.Refusals.Union(rollback.Refusals)]) { IsFull = edit.MetFullTable };
    }

    public async Task<SwitchSurvey> SurveyAsync(CancellationToken cancellationToken)
    {
        var (tables, stats) = await _reader.ReadAsync(cancellationToken);
        return new(tables.Model, CounterReading.OfIngress(tables, stats));
    }

    /// <summary>A switch that refuses to give its ports' or groups' counters has none.</summary>
    public async Task<SwitchCounters> ReadAllCountersAsync(CancellationToken cancellationToken)
    {
        var (tables, stats) = await _reader.ReadAsync(cancellationToken);
        var answers = await connection.ExchangeAsync([new PortStatsRequest(), new GroupStatsRequest()], null, cancellationToken);
        var groups = answers[1].OfType<GroupStatsReply>().SelectMany(part => part.Items).ToLookup(group => (uint?)group.GroupId);
        return new(
            tables.Model,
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
        var (tables, _) = await _reader.ReadAsync(cancellationToken);
        return tables.Model.HasRulesOf(earlier)
            && (tables.IsSound || !TableDiff.ForRepair(tables, withDemotion: !_refusesDemotedRule).Phases.Any());
    }

    /// <inheritdoc cref="WiringCheck.ProbeAsync"/>
    public Task ProbeAsync(CancellationToken cancellationToken) => Wiring.ProbeAsync(RequireClaim(), cancellationToken);

    /// <summary>Of the ports that the network gives it, those that are down, miswired or absent.</summary>
    public async Task<ImmutableHashSet<uint>> ReadDownPortsAsync(CancellationToken cancellationToken)
    {
        var answers = await connection.ExchangeAsync([new PortDescriptionRequest()], null, cancellationToken);
        var up = device.Items<PortDescription>(answers[0], "list its ports")
            .Where(port => !port.IsDown).Select(port => port.Number).ToHashSet();
        return
        [
            .. Wiring.Ports.Select(port => port.Port).Append(device.HostPort).Except(up),
            .. Wiring.Ports.Where(port => port.IsMiswired).Select(port => port.Port),
        ];
    }

    private ulong RequireClaim() =>
        _confirmedEpoch ?? throw new InvalidOperationException($"{device.Name} has not confirmed this driver as its master.");

    /// <returns>The tables as they then are.</returns>
    private async Task<InstalledTables> EditAsync(InstalledTables before, TableEdit edit, ulong epoch, CancellationToken cancellation) =>
        await SendAsync(before, edit, epoch, cancellation) ? (await _reader.ReadAsync(cancellation)).Tables : before;

    /// <summary>Sends each phase with a barrier, and adds the switch's refusals to the edit's.</summary>
    /// <returns>Whether there was anything to send.</returns>
    private async Task<bool> SendAsync(InstalledTables before, TableEdit edit, ulong epoch, CancellationToken cancellationToken)
    {
        var hasWork = edit.Phases.Any();
        foreach (var operations in edit.Phases)
        {
            var answers = await connection.ExchangeAsync(
                [.. operations.Select(operation => operation.Message), new BarrierRequest()], epoch, cancellationToken);
            device.RequireBarrier(answers[^1]);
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

        return hasWork;
    }
}
