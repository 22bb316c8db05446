using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Agents;

/// <summary>
/// Which silo is master of one switch. It is one silo for a whole epoch: a switch lets any connection become master again with the
/// same generation id, so only a higher epoch shuts out a silo that was given up with commands still queued.
/// </summary>
/// <param name="silos">Those in service, the controller's first.</param>
internal sealed class Mastership(string name, Func<ImmutableArray<string>> silos, Func<string, ISwitchGrain> grainOn)
{
    private long _epoch;

    public string? Silo { get; private set; }

    /// <summary>False also while a survey is under way.</summary>
    public bool WasReached { get; private set; }

    /// <exception cref="RefusedException">The switch can now be reached only from another silo, which needs a new epoch.</exception>
    public async Task<SwitchReport> SurveyAsync(CommandStamp stamp)
    {
        WasReached = false;
        var candidates = silos();

        // What a master remembers of a switch that is out of reach holds only if there has been no other master since.
        var kept = stamp.Epoch <= _epoch + 1 && Silo is not null && candidates.Contains(Silo) ? Silo : null;
        if ((await FindAsync(kept ?? candidates[0], candidates) ?? kept) is not { } silo)
        {
            return new SwitchReport(name, false, null, [], [], []);
        }

        if (stamp.Epoch < _epoch || (stamp.Epoch == _epoch && silo != Silo))
        {
            throw new RefusedException(Refusal.Moved, $"Switch {name} has had another master in epoch {stamp.Epoch}.");
        }

        (Silo, _epoch) = (silo, stamp.Epoch);
        var report = await grainOn(silo).Survey(stamp);
        WasReached = report.IsReachable;
        return report;
    }

    public Task<SwitchAck> ApplyAsync(CommandStamp stamp, TableChange change) => stamp.Epoch == _epoch && Silo is not null
        ? grainOn(Silo).Apply(stamp, change)
        : Task.FromResult(new SwitchAck(change, "no silo is its master"));

    /// <summary>A silo that is frozen holds this up until it is evicted, unless another has a connection.</summary>
    private async Task<string?> FindAsync(string preferred, ImmutableArray<string> candidates)
    {
        if (await AskAsync(preferred) is not null)
        {
            return preferred;
        }

        await foreach (var answer in Task.WhenEach(candidates.Remove(preferred).Select(AskAsync)))
        {
            if (await answer is { } silo)
            {
                return silo;
            }
        }

        return null;

        async Task<string?> AskAsync(string silo)
        {
            try
            {
                return await grainOn(silo).IsConnected(candidates[0]) ? silo : null;
            }
            catch (Exception failure) when (failure is OrleansException or TimeoutException)
            {
                return null;
            }
        }
    }
}
