using System.Threading.Channels;
using SwanOrleans.Contracts;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>Drives a schedule by the switches' acknowledgements.</summary>
internal sealed class UpdateRunner(
    RuleBook book, Func<string, TableChange, Task<SwitchAck>> apply, TimeProvider time, CancellationToken cancellationToken)
{
    /// <summary>What a packet may spend in queues, beyond the latency of its tunnel.</summary>
    private const double QueueingMs = 20;

    private readonly Dictionary<string, SwitchQueue> _queues = [];

    /// <summary>How many operations have been sent. One that the tables already showed is not.</summary>
    public int Operations { get; private set; }

    /// <summary>The switches that did not do what they were asked, and why.</summary>
    public Dictionary<string, string> Failures { get; } = [];

    public async Task RemoveOrphansAsync()
    {
        var outcomes = book.Orphans.ToDictionary(at => at.Key, at => SendAsync(at.Key, at.Value, book.OrphanLatencyMs));
        foreach (var (switchName, outcome) in outcomes)
        {
            Succeeded(switchName, await outcome.WaitAsync(cancellationToken));
        }
    }

    /// <summary>Goes as far as it can. An operation that fails never finishes, so only what depends on it is left undone.</summary>
    public async Task RunAsync(IUpdateSchedule schedule)
    {
        var ended = Channel.CreateUnbounded<(Operation Operation, Task<string?> Outcome)>();
        var underWay = 0;
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var operation in schedule.Start())
            {
                underWay++;
                var outcome = book.Translate(operation) is { } change
                    ? SendAsync(operation.Switch, change, operation is RemoveRule remove ? book.LatencyMs(remove.Route) : null)
                    : Task.FromResult<string?>(null);
                _ = outcome.ContinueWith(
                    _ => ended.Writer.TryWrite((operation, outcome)),
                    CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Current);
            }

            if (underWay == 0)
            {
                return;
            }

            await ended.Reader.WaitToReadAsync(cancellationToken);
            for (; ended.Reader.TryRead(out var next); underWay--)
            {
                if (Succeeded(next.Operation.Switch, await next.Outcome))
                {
                    schedule.Finish(next.Operation);
                }
            }
        }
    }

    private bool Succeeded(string switchName, string? failure)
    {
        if (failure is not null)
        {
            Failures[switchName] = failure;
        }

        return failure is null;
    }

    private async Task<string?> SendAsync(string switchName, TableChange change, double? drainMs)
    {
        Operations++;
        if (!_queues.TryGetValue(switchName, out var queue))
        {
            _queues[switchName] = queue = new SwitchQueue(batch => apply(switchName, batch), time, cancellationToken);
        }

        if (drainMs is { } latencyMs)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(latencyMs + QueueingMs), time, cancellationToken);
        }

        return await queue.SendAsync(change);
    }
}
