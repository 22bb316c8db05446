namespace SwanOrleans.Grains.Cluster;

/// <summary>
/// One silo's part in choosing the controller. The holder may act for a while from before it sent a renewal, and another takes
/// the lease, with a higher epoch, once it has seen it unchanged for longer. No clocks are compared.
/// </summary>
/// <remarks>One thread calls <see cref="Step"/>. Anything else may be called from any.</remarks>
public sealed class Lease(ILeaseStore store, SiloId self, FailoverOptions options, TimeProvider time)
{
    private volatile Sighting _seen = new(new(), null, null, false);
    private volatile Progress? _progress;
    private volatile TaskCompletionSource _stepped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isLeaving;
    private long _wantedEpoch;
    private long? _watchedSince;

    /// <summary>There is something to write, so the next step should not wait for its time.</summary>
    public event Action? Hurried;

    /// <summary>The record as last read or written.</summary>
    public LeaseRecord Record => _seen.Record;

    /// <summary>Whether <see cref="Record"/> was renewed so lately that its holder is presumably at work.</summary>
    public bool IsLive => _seen is { Record.IsReleased: false, At: { } at } && time.GetElapsedTime(at) < options.TakeOverAfter;

    /// <summary>This silo's term, until another is seen to have the lease. A lease that lapses and is renewed keeps its term.</summary>
    public long? Term => Record is var record && record.Holder == self && !_isLeaving ? record.Term : null;

    /// <summary>Completes after the next step, whatever came of it.</summary>
    public Task Stepped => _stepped.Task;

    /// <summary>Whether the holder has told of progress that the record does not show yet.</summary>
    public bool IsBehind => _progress is { } told && told.Term == Term && (told.IsActive, told.Round) != (Record.IsActive, Record.Round);

    /// <summary>The epoch in which this silo may give commands at this moment, if it may in that term.</summary>
    public long? EpochIn(long term) =>
        _seen is { IsOwnWrite: true, At: { } at } seen && seen.Record.Term == term && !_isLeaving && time.GetElapsedTime(at) < options.Lease
            ? seen.Record.Epoch
            : null;

    public void Tell(long term, bool isActive, long round)
    {
        _progress = new(term, isActive, round);
        Hurried?.Invoke();
    }

    /// <summary>Has the next renewal raise the epoch to at least this.</summary>
    public void Want(long epoch)
    {
        Volatile.Write(ref _wantedEpoch, epoch);
        Hurried?.Invoke();
    }

    /// <summary>Stops acting at once. The next step gives the lease up, and none takes it again.</summary>
    public void Leave() => _isLeaving = true;

    /// <summary>Renews the lease, or looks at it and takes it if it is due.</summary>
    /// <param name="deference">How much longer than it must this silo waits for a given holder, or null if it is not to take over.</param>
    public void Step(Func<LeaseRecord, TimeSpan?> deference)
    {
        try
        {
            if (Record.Holder == self && !Record.IsReleased && TryWrite(Record.Term))
            {
                return;
            }

            Look();
            if (Record.Holder == self)
            {
                // A write of ours that timed out has landed.
                _ = Record.IsReleased || TryWrite(Record.Term);
            }
            else if (!_isLeaving && time.GetElapsedTime(_watchedSince!.Value)
                >= (Record.Holder is null || Record.IsReleased ? TimeSpan.Zero : options.TakeOverAfter) + deference(Record))
            {
                TryWrite(Record.Epoch + 1);
            }
        }
        catch
        {
            // While storage is down the holder cannot renew either, so that time does not count against it.
            _watchedSince = null;
            throw;
        }
        finally
        {
            Interlocked.Exchange(ref _stepped, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }
    }

    private void Look()
    {
        var (record, tag) = store.Read();
        record.EnsureReadable();
        var now = time.GetTimestamp();
        _watchedSince = tag == _seen.Tag ? _watchedSince ?? now : now;
        if (tag != _seen.Tag)
        {
            // A record that is seen for the first time may have been left by a cluster that is gone.
            _seen = new(record, tag, _seen.Tag is null ? null : now, false);
        }
    }

    private bool TryWrite(long term)
    {
        var told = _progress is { } progress && progress.Term == term ? progress : null;
        var next = new LeaseRecord
        {
            Epoch = Math.Max(Math.Max(Record.Epoch, term), Volatile.Read(ref _wantedEpoch)),
            Term = term,
            Holder = self,
            IsReleased = _isLeaving,
            IsActive = told?.IsActive == true,
            Round = told?.Round ?? Record.Round,
        };
        var sentAt = time.GetTimestamp();
        if (store.TryWrite(next, _seen.Tag) is not { } tag)
        {
            return false;
        }

        _seen = new(next, tag, sentAt, true);
        return true;
    }

    private sealed record Sighting(LeaseRecord Record, string? Tag, long? At, bool IsOwnWrite);

    private sealed record Progress(long Term, bool IsActive, long Round);
}
