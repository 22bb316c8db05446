using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>One round's changes on their way to the switches, and what became of them.</summary>
/// <param name="patience">How long a batch is tried for before its switch is given up.</param>
internal sealed class SwitchQueues(
    Func<string, TableChange, Task<SwitchAck>> apply, TimeSpan patience, TimeProvider time, CancellationToken cancellationToken)
{
    /// <summary>What a packet may spend in queues, beyond the latency of its tunnel.</summary>
    private const double QueueingMs = 20;

    private readonly Dictionary<string, SwitchQueue> _queues = [];

    /// <summary>How many operations have been sent. One that the tables already showed is not.</summary>
    public int Operations { get; private set; }

    public CancellationToken Cancellation => cancellationToken;

    public IEnumerable<string> Asked => _queues.Keys;

    /// <summary>The switches that did not do what they were asked, with their last answers.</summary>
    public Dictionary<string, SwitchAck> Failures { get; } = [];

    /// <summary>The tables of the switches that were asked, as last read back.</summary>
    public Dictionary<string, SwitchTable> Tables { get; } = [];

    /// <param name="drainMs">The latency of a tunnel that must drain first.</param>
    /// <returns>Whether the tables show the change.</returns>
    public async Task<bool> SendAsync(string switchName, TableChange change, double? drainMs)
    {
        Operations++;
        if (!_queues.TryGetValue(switchName, out var queue))
        {
            _queues[switchName] = queue = new SwitchQueue(batch => ApplyAsync(switchName, batch), patience, time, cancellationToken);
        }

        if (drainMs is { } latencyMs)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(latencyMs + QueueingMs), time, cancellationToken);
        }

        if (await queue.SendAsync(change) is not { } failure)
        {
            return true;
        }

        Failures[switchName] = failure;
        return false;
    }

    private async Task<SwitchAck> ApplyAsync(string switchName, TableChange batch)
    {
        var ack = await apply(switchName, batch);
        if (ack.Table is { } table)
        {
            Tables[switchName] = table;
        }

        return ack;
    }
}
