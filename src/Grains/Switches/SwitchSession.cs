using SwanOrleans.Contracts;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Switches;

/// <summary>
/// What is known of one switch across its connections. It keeps safety rule 7: a change stays in doubt from when it is
/// sent until the tables have been read.
/// </summary>
internal sealed class SwitchSession(string name, SwitchAccess access, SiloFence fence, ControlOptions options, TimeProvider time)
    : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly List<TableChange> _inDoubt = [];
    private (SwitchConnection Connection, Network Network, long Epoch, SwitchDriver Driver)? _claimed;
    private CommandStamp _stamp;
    private SwitchTable? _table;
    private ImmutableHashSet<uint> _downPorts = [];
    private Metering _metering;
    private bool _isRepaired;
    private bool _turnedSurveyAway;

    /// <summary>A switch that loses power closes no connection. One that is silent this long is not waited for.</summary>
    private TimeSpan _longestSilence = options.SwitchSilence;

    /// <summary>The switch was reported as out of reach only because it was busy, and now it is not.</summary>
    public event Action? Freed;

    /// <summary>Whether the connection on which the switch confirmed this session as its master is still open.</summary>
    public bool IsMaster => _claimed?.Connection.Closed.IsCompleted == false;

    /// <summary>How long a survey waits behind a change before it reports the switch as out of reach.</summary>
    private TimeSpan SurveyPatience => options.SwitchSilence / 2;

    private bool IsIdle => _turn.CurrentCount > 0 && _inDoubt.Count == 0;

    public async Task<SwitchReport> SurveyAsync(CommandStamp stamp, Network network)
    {
        // Another silo may have been master in the epochs between.
        _table = stamp.Epoch > _stamp.Epoch + 1 ? null : _table;
        Admit(stamp);
        var reading = await _turn.WaitAsync(SurveyPatience) ? ReadAsync(stamp, network) : null;
        if (reading is not null && await EndsInTimeAsync(reading, network))
        {
            if (await reading is { } report)
            {
                return report;
            }
        }
        else
        {
            reading?.Ignore();
            _turnedSurveyAway = true;
            NoteIfFreed();
        }

        var doubtful = _inDoubt.SelectMany(change => change.RemoveLabels).ToHashSet();
        var certain = _table is null ? null : _table with { Labels = _table.Labels.RemoveAll(rule => doubtful.Contains(rule.Label)) };
        return new SwitchReport(name, false, certain, [.. _inDoubt.SelectMany(change => change.Ingress)], _downPorts, [])
        {
            Metering = _metering,
        };
    }

    public async Task<SwitchAck> ApplyAsync(CommandStamp stamp, Network network, TableChange change)
    {
        Admit(stamp);
        if (!await _turn.WaitAsync(options.SwitchTimeout))
        {
            return new SwitchAck(change, "it is still busy with an earlier change");
        }

        var (ack, failure) = await InTurnAsync(stamp, network, async (driver, cancellationToken) =>
        {
            _inDoubt.Add(change);
            var result = await driver.ApplyAsync(change, cancellationToken);
            Confirm(result.Table);
            var missing = change.NotIn(result.Table);
            var error = missing.IsEmpty ? null : result.Errors.FirstOrDefault() ?? "its tables do not show the change";
            return new SwitchAck(missing, error, error is not null && result.IsFull ? result.Table.Entries : null) { Table = result.Table };
        });
        return ack ?? new SwitchAck(change, failure);
    }

    /// <summary>The ports that are down, or null when the switch is out of reach.</summary>
    public Task<ImmutableHashSet<uint>?> ReadDownPortsAsync(Network network) =>
        access.TryAsync(access.DriverFor(network), async (driver, limit) => _downPorts = await driver.ReadDownPortsAsync(limit));

    /// <summary>Does nothing unless this session is the master in that epoch.</summary>
    public Task ProbeAsync(long epoch) => access.TryAsync(MasterIn(epoch), async (driver, limit) =>
    {
        await driver.ProbeAsync(limit);
        return true;
    });

    /// <summary>Whether someone else has changed our entries. A reading that a turn overlaps proves nothing.</summary>
    public async Task<bool> IsTamperedWithAsync(long epoch) =>
        _table is { } known && IsIdle
        && await access.TryAsync(MasterIn(epoch), async (driver, limit) =>
            _isRepaired ? !await driver.StillHoldsAsync(known, limit) : !known.HasRulesOf(await driver.ReadAsync(limit)))
        && ReferenceEquals(known, _table) && IsIdle;

    public void Dispose() => _turn.Dispose();

    /// <summary>A switch that is dead, or still at a change which it never confirmed, would hold up the whole round.</summary>
    private async Task<bool> EndsInTimeAsync(Task<SwitchReport?> reading, Network network)
    {
        using var ended = new CancellationTokenSource();
        var isBusy = _inDoubt.Count > 0;
        var patience = isBusy
            ? Task.Delay(SurveyPatience, time, ended.Token)
            : access.ConnectionIn(network)?.WhenSilentAsync(_longestSilence, time, ended.Token) ?? reading;
        var isInTime = await Task.WhenAny(reading, patience) == reading;
        await ended.CancelAsync();
        if (!isInTime && !isBusy)
        {
            LearnPatienceAsync(reading).Ignore();
        }

        return isInTime;
    }

    /// <summary>A switch that was only slow would otherwise be taken for dead in every round.</summary>
    private async Task LearnPatienceAsync(Task<SwitchReport?> abandoned) => _longestSilence *= await abandoned is null ? 1 : 2;

    private async Task<SwitchReport?> ReadAsync(CommandStamp stamp, Network network) =>
        (await InTurnAsync(stamp, network, async (driver, cancellationToken) =>
        {
            var (table, counters) = await (stamp.IsPaused ? driver.SurveyAsync(cancellationToken) : driver.RepairAsync(cancellationToken));
            Confirm(table);
            _isRepaired = !stamp.IsPaused;
            await driver.ProbeAsync(cancellationToken);
            _downPorts = await driver.ReadDownPortsAsync(cancellationToken);
            _metering = driver.Metering;
            return new SwitchReport(name, true, _table, [], _downPorts, counters) { Metering = _metering };
        })).Result;

    /// <summary>A switch that only this silo can reach has heard of no later epoch, so it could not refuse the command itself.</summary>
    private void Admit(CommandStamp stamp)
    {
        fence.EnsureMember();
        _stamp = _stamp.Admit(new CommandStamp(fence.Epoch, 0, 0).Admit(stamp));
    }

    private void NoteIfFreed()
    {
        if (_turnedSurveyAway && _turn.CurrentCount > 0)
        {
            _turnedSurveyAway = false;
            Freed?.Invoke();
        }
    }

    private void Confirm(SwitchTable table)
    {
        _table = table;
        _inDoubt.Clear();
    }

    private SwitchDriver? MasterIn(long epoch) => IsMaster && _claimed is { } claimed && claimed.Epoch >= epoch ? claimed.Driver : null;

    /// <summary>Does the work as the switch's master, and gives the turn back.</summary>
    private async Task<(T? Result, string? Failure)> InTurnAsync<T>(
        CommandStamp stamp, Network network, Func<SwitchDriver, CancellationToken, Task<T>> work)
        where T : class
    {
        using var deadline = new CancellationTokenSource(options.SwitchTimeout, time);
        try
        {
            // A later command may have come while this one waited for its turn.
            Admit(stamp);
            if (network.FindSwitch(name) is not { } device || access.ConnectionIn(network) is not { } connection)
            {
                return (null, "it is not connected");
            }

            if (_claimed is not { } claimed || (claimed.Connection, claimed.Network, claimed.Epoch) != (connection, network, stamp.Epoch))
            {
                claimed = (connection, network, stamp.Epoch, new SwitchDriver(connection, network, device));
                await claimed.Driver.ClaimAsync((ulong)stamp.Epoch, deadline.Token);
                _claimed = claimed;
            }

            return (await work(claimed.Driver, deadline.Token), null);
        }
        catch (StaleEpochException)
        {
            throw new RefusedException(Refusal.Stale, $"Switch {name} has a master of a later epoch than {stamp.Epoch}.");
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            _claimed = null;
            return (null, failure is IOException ? failure.Message : $"it did not answer in {options.SwitchTimeout.TotalSeconds} s");
        }
        finally
        {
            _turn.Release();
            NoteIfFreed();
        }
    }
}
