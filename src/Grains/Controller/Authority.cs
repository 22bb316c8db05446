using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Rounds;

namespace SwanOrleans.Grains.Controller;

/// <summary>A controller's right to give commands, in one term of the lease.</summary>
internal sealed class Authority(Lease lease, long term)
{
    public bool IsHeld => lease.EpochIn(term) is not null;

    /// <summary>Read for every command, so that none goes out once the lease has lapsed.</summary>
    /// <exception cref="RoundFailedException">It has.</exception>
    public long Epoch => lease.EpochIn(term) ?? throw new RoundFailedException("The lease has lapsed.");

    /// <summary>Waits until the lease is held with at least this epoch.</summary>
    public async Task ReachAsync(long epoch, CancellationToken cancellationToken)
    {
        if (epoch > lease.Record.Epoch)
        {
            lease.Want(epoch);
        }

        for (var stepped = lease.Stepped; !(lease.EpochIn(term) >= epoch); stepped = lease.Stepped)
        {
            await stepped.WaitAsync(cancellationToken);
        }
    }
}
