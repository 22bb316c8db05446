using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>
/// The changes on their way to one switch. Those that arrive while a batch is out go together in the next, and what a
/// batch leaves undone is sent again. A switch that has used up its <paramref name="patience"/> is sent nothing more.
/// </summary>
internal sealed class SwitchQueue(
    Func<TableChange, Task<SwitchAck>> apply, TimeSpan patience, TimeProvider time, CancellationToken cancellationToken)
{
    private const int Attempts = 4;
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private List<Pending> _waiting = [];
    private bool _isSending;
    private SwitchAck? _givenUp;

    /// <returns>Null once the tables show the change, or else the last answer.</returns>
    public Task<SwitchAck?> SendAsync(TableChange change)
    {
        var pending = new Pending(change);
        lock (_gate)
        {
            _waiting.Add(pending);
            if (!_isSending)
            {
                _isSending = true;
                _ = SendAllAsync();
            }
        }

        return pending.Outcome.Task;
    }

    private async Task SendAllAsync()
    {
        // Let the caller queue the rest of what it has for this switch.
        await Task.Yield();
        while (TakeBatch() is { } batch)
        {
            try
            {
                await SendBatchAsync(batch);
            }
            catch (Exception failure)
            {
                batch.ForEach(pending => pending.Outcome.TrySetException(failure));
            }
        }
    }

    private List<Pending>? TakeBatch()
    {
        lock (_gate)
        {
            (var batch, _waiting) = (_waiting, []);
            _isSending = batch.Count > 0;
            return _isSending ? batch : null;
        }
    }

    private async Task SendBatchAsync(List<Pending> batch)
    {
        var startedAt = time.GetTimestamp();
        for (var attempt = 1; _givenUp is null; attempt++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var ack = await apply(new TableChange
            {
                PutLabels = [.. batch.SelectMany(pending => pending.Change.PutLabels)],
                RemoveLabels = [.. batch.SelectMany(pending => pending.Change.RemoveLabels)],
                Ingress = [.. batch.SelectMany(pending => pending.Change.Ingress)],
            });

            var missing = Parts(ack.Missing).ToHashSet();
            batch.RemoveAll(pending => !Parts(pending.Change).Any(missing.Contains) && pending.Outcome.TrySetResult(null));
            if (batch.Count == 0 || attempt == Attempts)
            {
                batch.ForEach(pending => pending.Outcome.SetResult(ack));
                return;
            }

            await Task.Delay(FirstRetry * (1 << (attempt - 1)), time, cancellationToken);
            _givenUp = time.GetElapsedTime(startedAt) >= patience ? ack : null;
        }

        batch.ForEach(pending => pending.Outcome.SetResult(_givenUp));
    }

    private static IEnumerable<object> Parts(TableChange change) => [.. change.PutLabels, .. change.RemoveLabels, .. change.Ingress];

    private sealed class Pending(TableChange change)
    {
        public TableChange Change { get; } = change;

        public TaskCompletionSource<SwitchAck?> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
