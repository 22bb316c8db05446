using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Rounds;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>A controller's right to give commands, in one term of the lease.</summary>
internal sealed class Authority(Lease lease, long term)
{
    public bool IsHeld => lease.EpochIn(term) is not null;

    /// <summary>Read for every command, so that none goes out once the lease has lapsed.</summary>
    /// <exception cref="RoundFailedException">It has.</exception>
    public long Epoch => lease.EpochIn(term) ?? throw new RoundFailedException("The lease has lapsed.");

    /// <summary>The epoch to write a record with, which was last written in <paramref name="stored"/>.</summary>
    /// <exception cref="RoundFailedException">The lease has lapsed, or that was a later epoch.</exception>
    public long After(long stored) =>
        Epoch is var epoch && stored <= epoch ? epoch : throw new RoundFailedException("A later controller has taken over.");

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
