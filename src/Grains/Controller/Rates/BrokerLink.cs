using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>
/// One round's rates on their way to one broker. Those set together go in one call, and each is confirmed by itself, so a silent
/// host holds up only its own lanes. A later call overtakes one that still waits.
/// </summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class BrokerLink(
    IServiceBrokerGrain broker, IEnumerable<Share> shares, Func<CommandStamp> nextStamp, CancellationToken cancellationToken)
{
    /// <summary>One wait for a broker's hosts. Short, so that no call comes near Orleans' time limit.</summary>
    private static readonly TimeSpan SettleWait = TimeSpan.FromSeconds(2);

    private readonly Dictionary<LaneId, double> _ratesMbps = shares.ToDictionary(share => share.Lane, share => share.CeilingMbps);
    private readonly List<(LaneId Lane, bool Falls, TaskCompletionSource Done)> _waiting = [];
    private int _changes;

    /// <summary>Completes when the broker has the rate and, if it <paramref name="falls"/>, every host keeps to it.</summary>
    public Task SetAsync(LaneId lane, double rateMbps, bool falls)
    {
        var done = new TaskCompletionSource();
        _ratesMbps[lane] = rateMbps;
        _waiting.Add((lane, falls, done));
        _ = SendAsync(++_changes);
        return done.Task;
    }

    private async Task SendAsync(int change)
    {
        // Let the caller set the rest of what it has for this broker.
        await Task.Yield();
        try
        {
            while (change == _changes && _waiting.Count > 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var kept = await broker.Allocate(
                    nextStamp(),
                    [.. _ratesMbps.Select(rate => new LaneRate(rate.Key, rate.Value))],
                    [.. _waiting.Where(row => row.Falls).Select(row => row.Lane)],
                    _waiting.TrueForAll(row => row.Falls) ? SettleWait : TimeSpan.Zero).WaitAsync(cancellationToken);
                if (change == _changes)
                {
                    var keptLanes = kept.ToHashSet();
                    Take(row => !row.Falls || keptLanes.Contains(row.Lane)).ForEach(done => done.SetResult());
                }
            }
        }
        catch (Exception failure)
        {
            // A call that was overtaken may be refused as stale. The one that overtook it answers for both.
            Take(_ => change == _changes).ForEach(done => done.SetException(failure));
        }
    }

    private List<TaskCompletionSource> Take(Predicate<(LaneId Lane, bool Falls, TaskCompletionSource Done)> isOver)
    {
        var taken = _waiting.FindAll(isOver).ConvertAll(row => row.Done);
        _waiting.RemoveAll(isOver);
        return taken;
    }
}
