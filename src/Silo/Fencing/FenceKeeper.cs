using SwanOrleans.Grains.Fencing;

namespace SwanOrleans.Silo.Fencing;

/// <summary>Calls the roll for as long as the silo runs grains, which includes the time in which it hands them over.</summary>
internal sealed class FenceKeeper(
    SiloFence fence,
    Witnesses witnesses,
    IMembershipTable table,
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    TimeProvider time) : ILifecycleParticipant<ISiloLifecycle>
{
    private const int CallsPerTerm = 5;

    private ITimer? _timer;

    private TimeSpan Period => fence.Term / CallsPerTerm;

    public void Participate(ISiloLifecycle lifecycle)
    {
        var roll = new RollCall<SiloAddress>(fence, () => AnswerAsync(IsListedAsync), peer => AnswerAsync(_ => VouchesAsync(peer)), time);
        lifecycle.Subscribe<FenceKeeper>(ServiceLifecycleStage.RuntimeGrainServices, _ => Task.CompletedTask, _ =>
        {
            _timer?.Dispose();
            return Task.CompletedTask;
        });
        lifecycle.Subscribe<FenceKeeper>(ServiceLifecycleStage.Active, stopping => Task.Run(
            () =>
            {
                _timer = time.CreateTimer(_ => CallAsync(roll).Ignore(), null, Period, Period);
                return CallAsync(roll);
            },
            stopping));
    }

    private Task CallAsync(RollCall<SiloAddress> roll)
    {
        var peers = membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status is SiloStatus.Active or SiloStatus.ShuttingDown && !member.SiloAddress.Equals(local.SiloAddress))
            .Select(member => member.SiloAddress);
        return roll.CallAsync([.. peers]);
    }

    private async Task<bool> IsListedAsync(CancellationToken cancellationToken) =>
        (await table.ReadAllAsync(cancellationToken)).TryGet(local.SiloAddress)?.Item1.Status is not (null or SiloStatus.Dead);

    private async Task<bool> VouchesAsync(SiloAddress peer)
    {
        var (isMember, epoch) = await witnesses.At(peer).Vouch(local.SiloAddress);
        fence.HearOf(epoch);
        return isMember;
    }

    private async Task<bool?> AnswerAsync(Func<CancellationToken, Task<bool>> ask)
    {
        using var patience = new CancellationTokenSource(2 * Period, time);
        var asking = ask(patience.Token);
        asking.Ignore();
        await ((Task)asking.WaitAsync(patience.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompletedSuccessfully ? await asking : null;
    }
}
