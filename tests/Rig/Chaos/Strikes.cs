using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Rig.Chaos;

/// <summary>Makes each fault and ends it. A lone silo stays away until the others have taken over its work.</summary>
internal sealed class Strikes(ChaosRig rig, Random random)
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(30);

    private ImmutableList<SiloProcess> Silos => rig.Cluster.Silos;

    private SiloProcess Controller => rig.Cluster.Silo(rig.Status.Latest.Controller!);

    public async Task<Blow> RunAsync(Fault fault, CancellationToken cancellationToken)
    {
        // So that faults fall at every point of a round and of the lease's renewal.
        await Task.Delay(random.Next(500), cancellationToken);
        try
        {
            return await (fault switch
            {
                Fault.KillController => LoseAsync([Controller], Kill, cancellationToken),
                Fault.KillControllerMidUpdate => LoseMidUpdateAsync(Kill, cancellationToken),
                Fault.KillControllerWhenSteady => KillWhenSteadyAsync(cancellationToken),
                Fault.FreezeController => LoseAsync([Controller], Freeze, cancellationToken),
                Fault.FreezeControllerMidUpdate => LoseMidUpdateAsync(Freeze, cancellationToken),
                Fault.CutOffController => CutOffAsync(Controller, cancellationToken),
                Fault.KillStandby => LoseAsync([await FindStandbyAsync(cancellationToken)], Kill, cancellationToken),
                Fault.KillBroker => LoseAsync([FindBroker()], Kill, cancellationToken),
                Fault.FreezeBroker => LoseAsync([FindBroker()], Freeze, cancellationToken),
                Fault.KillTwo => LoseAsync([Controller, await FindStandbyAsync(cancellationToken)], KillAndRestart, cancellationToken),
                Fault.RestartAllOnNewPorts => LoseAsync([Controller], _ => MoveAllAsync(), cancellationToken),
                Fault.RestartOneByOne => RestartOneByOneAsync(cancellationToken),
                Fault.StorageOutage => TakeStorageAwayAsync(cancellationToken),
                _ => throw new ArgumentOutOfRangeException(nameof(fault)),
            });
        }
        finally
        {
            rig.Workload.IsSteady = false;
            rig.Workload.Switches[0].Faults.Release();
            rig.Cluster.Storage.Resume();
            Silos.ForEach(silo => silo.Run());
            rig.Log("  the fault is over");
        }
    }

    private static Task Kill(SiloProcess silo) => silo.KillAsync();

    private static Task Freeze(SiloProcess silo)
    {
        silo.Freeze();
        return Task.CompletedTask;
    }

    private static async Task KillAndRestart(SiloProcess silo)
    {
        await silo.KillAsync();
        silo.Run();
    }

    private async Task MoveAllAsync()
    {
        await Task.WhenAll(Silos.Select(Kill));
        Silos.ForEach(silo => silo.TakeNewPorts());
        Silos.ForEach(silo => silo.Run());
        rig.Workload.Connect();
    }

    private async Task<SiloProcess> FindStandbyAsync(CancellationToken cancellationToken)
    {
        string? standby = null;
        await rig.UntilAsync("there is a standby", () => (standby = rig.Status.Latest.Standby) is not null, cancellationToken);
        return rig.Cluster.Silo(standby!);
    }

    /// <summary>The controller's silo is taken only if it has all the brokers.</summary>
    private SiloProcess FindBroker() => rig.Cluster.FindBrokers().OrderBy(silo => silo == Controller).First();

    private async Task<Blow> LoseAsync(IReadOnlyList<SiloProcess> silos, Func<SiloProcess, Task> harm, CancellationToken cancellationToken)
    {
        var (epoch, hitsController, struckAt) = (rig.Status.Latest.Epoch, silos.Contains(Controller), TimeProvider.System.GetTimestamp());
        rig.Log($"  strikes {string.Join(" and ", silos.Select(silo => silo.Name))}");
        await Task.WhenAll(silos.Select(harm));
        var granted = rig.AwaitGrantsAsync(cancellationToken);
        TimeSpan? takeover = null;
        if (hitsController)
        {
            await rig.UntilAsync("a new controller is active", () => rig.Status.TakeoversAfter(epoch) is not [], cancellationToken);
            takeover = TimeProvider.System.GetElapsedTime(struckAt, rig.Status.TakeoversAfter(epoch)[0]);
        }

        await granted;
        return new Blow(takeover, hitsController ? 1 : 0);
    }

    /// <summary>One switch holds the old controller's operation back until a new controller has claimed it.</summary>
    private async Task<Blow> LoseMidUpdateAsync(Func<SiloProcess, Task> harm, CancellationToken cancellationToken)
    {
        var held = rig.Workload.Switches[0];
        var reached = held.Faults.Hold();
        await rig.UntilAsync("an update has reached the held switch", () => reached.IsCompleted, cancellationToken);
        var (epoch, lost) = (held.MasterEpoch, LoseAsync([Controller], harm, cancellationToken));

        // If the switch's master is a silo that survives, the new claim waits on the same connection, behind the held operation.
        await rig.UntilAsync("the takeover is over", () => held.MasterEpoch > epoch || lost.IsCompleted, cancellationToken);
        held.Faults.Release();
        await rig.UntilAsync("the held switch has a new master", () => held.MasterEpoch > epoch, cancellationToken);
        return await lost;
    }

    private async Task<Blow> KillWhenSteadyAsync(CancellationToken cancellationToken)
    {
        rig.Workload.IsSteady = true;
        await rig.AwaitGrantsAsync(cancellationToken);

        // A broker that still recovers from the fault before is planned for at its earlier demand, so quiet tables prove nothing yet.
        await rig.UntilAsync("the plan has the last demand", () => rig.Workload.IsPlannedForAsync(cancellationToken), cancellationToken);
        long operations;
        var tries = 0;
        do
        {
            operations = ++tries < 20 ? rig.Workload.Operations : throw new TimeoutException("The tables never settled.");
            await rig.AwaitRoundsAsync(3, cancellationToken);
        }
        while (rig.Workload.Operations != operations);

        var blow = await LoseAsync([Controller], Kill, cancellationToken);
        await rig.AwaitRoundsAsync(3, cancellationToken);
        return blow with { Rewrites = rig.Workload.Operations - operations };
    }

    private async Task<Blow> CutOffAsync(SiloProcess silo, CancellationToken cancellationToken)
    {
        var (lan, node) = (rig.Cluster.Lan ?? throw new InvalidOperationException("The silos share a namespace."), Silos.IndexOf(silo));
        try
        {
            return await LoseAsync([silo], _ => lan.SetConnectedAsync(node, connected: false), cancellationToken);
        }
        finally
        {
            await lan.SetConnectedAsync(node, connected: true);
        }
    }

    /// <summary>As in a rolling update, each silo is back before the next is stopped.</summary>
    private async Task<Blow> RestartOneByOneAsync(CancellationToken cancellationToken)
    {
        var blows = new List<Blow>();
        foreach (var silo in Silos)
        {
            await (blows is [] ? Task.CompletedTask : rig.AwaitWholeAsync(cancellationToken));
            blows.Add(await LoseAsync([silo], StopAndRestartAsync, cancellationToken));
        }

        return new Blow(blows.Max(blow => blow.Takeover), blows.Sum(blow => blow.TakeoversDue));

        async Task StopAndRestartAsync(SiloProcess silo)
        {
            var exitCode = await silo.StopAsync().WaitAsync(TimeSpan.FromMinutes(1), cancellationToken);
            silo.Run();
            _ = exitCode == 0 ? 0 : throw new IOException($"{silo.Name} answered SIGTERM with exit code {exitCode}.");
        }
    }

    /// <summary>Storage is frozen, which is worse than stopped: requests hang, and writes that were given up land later.</summary>
    private async Task<Blow> TakeStorageAwayAsync(CancellationToken cancellationToken)
    {
        rig.Cluster.Storage.Freeze();
        await Task.Delay(Outage, cancellationToken);
        return new Blow(null, TakeoversDue: 1);
    }
}

internal sealed record Blow(TimeSpan? Takeover, int TakeoversDue, long Rewrites = 0);
