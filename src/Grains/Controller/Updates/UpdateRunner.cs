using System.Threading.Channels;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>Drives a schedule by the acknowledgements of switches and brokers. Its guard passes each operation first.</summary>
/// <remarks>
/// Three things lie outside the schedule and add no load that counts: removing orphans, the opening of excesses, and the rates
/// that the guard starts from.
/// </remarks>
internal sealed class UpdateRunner(
    RoundUpdate update, RuleBook book, SwitchQueues switches, RoundRates rates, CancellationToken cancellationToken)
{
    private readonly Channel<(Operation? Operation, Task<bool> Outcome)> _ended = Channel.CreateUnbounded<(Operation?, Task<bool>)>();
    private readonly Dictionary<FlowKey, int> _moves = [];
    private Dictionary<string, Task<bool>> _openings = [];
    private int _underWay;

    /// <summary>The most times that the split of any one flow was changed.</summary>
    public int Steps => _moves.Values.DefaultIfEmpty().Max();

    /// <summary>Goes as far as it can. An operation that fails never finishes, so only what depends on it is left undone.</summary>
    /// <exception cref="RoundFailedException">The guard refused an operation. Those under way were passed, and may go on.</exception>
    public async Task RunAsync()
    {
        _openings = book.Openings.ToDictionary(at => at.Key, at => switches.SendAsync(at.Key, at.Value, null));
        var orphans = Task.WhenAll(book.Orphans.Select(at => switches.SendAsync(at.Key, at.Value, book.OrphanLatencyMs)));
        var first = rates.Set(update.Ends.FirstMbps);
        var stragglers = new Stragglers(update, update.Ends.FirstMbps.Keys.Zip(first).ToDictionary());
        Array.ForEach(first, kept => Watch(null, KeptAsync(kept)));
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var started = update.Schedule.Start();
            foreach (var operation in started)
            {
                update.Gate.Pass(operation);
            }

            Send(stragglers.Admit(started));
            if (_underWay == 0)
            {
                await Task.WhenAll([orphans, .. _openings.Values]).WaitAsync(cancellationToken);
                return;
            }

            await _ended.Reader.WaitToReadAsync(cancellationToken);
            for (; _ended.Reader.TryRead(out var next); _underWay--)
            {
                if (await next.Outcome && next.Operation is not null)
                {
                    update.Gate.Confirm(next.Operation);
                    update.Schedule.Finish(next.Operation);
                }
            }
        }
    }

    private static async Task<bool> KeptAsync(Task rate)
    {
        await rate;
        return true;
    }

    private void Send(IReadOnlyList<Operation> operations)
    {
        // The parts of one flow are noted first, so that its brokers hear one rate.
        SetRate[] changes = [.. operations.OfType<SetRate>()];
        var siteRatesMbps = new OrderedDictionary<FlowKey, double>();
        foreach (var (key, rateMbps) in changes.Select(set => update.Ends.Parts.Set(set.Flow, set.RateMbps, update.Ends.StartMbps)))
        {
            siteRatesMbps[key] = rateMbps;
        }

        var kept = rates.Set(siteRatesMbps);
        foreach (var operation in operations)
        {
            Watch(operation, operation is SetRate set
                ? KeptAsync(kept[siteRatesMbps.IndexOf(update.Ends.Parts.SiteKey(set.Flow))])
                : SendToSwitchAsync(operation));
        }
    }

    /// <param name="operation">Null for one of the first rates.</param>
    private void Watch(Operation? operation, Task<bool> outcome)
    {
        _underWay++;
        _ = outcome.ContinueWith(
            _ => _ended.Writer.TryWrite((operation, outcome)),
            CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Current);
    }

    private async Task<bool> SendToSwitchAsync(Operation operation)
    {
        if (book.Translate(operation) is not { } change)
        {
            return true;
        }

        if (operation is SetSplit split)
        {
            _moves[split.Flow.Key] = _moves.GetValueOrDefault(split.Flow.Key) + 1;

            // An opening names the whole rule, and would put the old split back if it were sent again later.
            await (_openings.GetValueOrDefault(split.Switch) ?? Task.CompletedTask);
        }

        return await switches.SendAsync(operation.Switch, change, operation is RemoveRule remove ? book.LatencyMs(remove.Route) : null);
    }
}
