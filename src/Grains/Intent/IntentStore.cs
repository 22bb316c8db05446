using Microsoft.Extensions.Logging;
using Orleans.Core;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Events;

namespace SwanOrleans.Grains.Intent;

/// <summary>
/// The stored intent. An edit's conditions, the edit and its record share one compare-and-swap, which starts again from what is stored
/// if another silo wrote first. One caller at a time.
/// </summary>
internal sealed class IntentStore(IStorage<IntentRecord> stored, TimeProvider time, ILogger logger)
{
    private readonly StorageTurns _turns = new(time);

    /// <summary>The changes that were sent to storage, and have not yet been seen there.</summary>
    private readonly HashSet<Guid> _unlogged = [];

    /// <summary>As of the last call, if that succeeded.</summary>
    public IntentDocument Latest => stored.State.ToDocument();

    public Task<IntentDocument> ReadAsync() => _turns.RunAsync(FetchAsync);

    public Task<EditOutcome> EditAsync(Edit edit, EditTarget target, Func<IntentDocument, IntentDocument> revise, bool isImport = false)
    {
        var id = Guid.NewGuid();
        EditOutcome? sent = null;
        return _turns.RunAsync(async () =>
        {
            var before = await FetchAsync();

            // The storage client repeats a write that timed out, and is told that another came first if the first try landed.
            if (before.Changes.Any(change => change.Id == id))
            {
                return sent!;
            }

            sent = await Task.Run(() => Revise(before));
            if (!edit.IsDryRun)
            {
                await WriteAsync(id, sent.After);
            }

            return sent;
        });

        EditOutcome Revise(IntentDocument before)
        {
            var after = revise(before);
            var differences = IntentDiff.Between(before, after);
            target.Check(edit, before, differences.IsEmpty);
            IntentEdits.Refuse(PauseRules.Faults(before, after));
            if (differences.IsEmpty)
            {
                return new(before, before, [], []);
            }

            var change = new Change(id, time.GetUtcNow(), edit.By, ChangeText.Of(differences, isImport), ChangeText.Subjects(differences));
            var recorded = after with { Version = before.Version + 1, Changes = ChangeLog.Append(before.Changes, change) };
            return new(before, recorded, differences, []);
        }
    }

    private async Task<IntentDocument> FetchAsync()
    {
        await stored.ReadStateAsync();
        stored.State.EnsureReadable();
        LogLanded();
        return Latest;
    }

    /// <summary>What alters nothing is written too: only a new tag stops an earlier write that timed out and is on its way.</summary>
    private async Task WriteAsync(Guid id, IntentDocument next)
    {
        _unlogged.Add(id);
        stored.State = IntentRecord.Of(next);
        await stored.WriteStateAsync();
        LogLanded();
        _unlogged.Clear();
    }

    private void LogLanded()
    {
        foreach (var change in stored.State.Changes.Where(change => _unlogged.Remove(change.Id)))
        {
            logger.LogChange(change);
        }
    }
}
