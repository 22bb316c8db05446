using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Controller.Pacing;

/// <summary>Says when the next round is due: every period, and whenever one is asked for.</summary>
internal sealed class RoundTrigger(TimeSpan period, TimeProvider time)
{
    /// <summary>Timers cannot be set for much longer than this.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private readonly long _startedAt = time.GetTimestamp();
    private readonly Lock _gate = new();
    private readonly SortedDictionary<RoundCause, TimeSpan> _requests = [];
    private TaskCompletionSource _requested = new();
    private TimeSpan _nextPeriod;
    private TimeSpan _lastRound;

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    public void Request(RoundCause cause, TimeSpan delay = default)
    {
        lock (_gate)
        {
            var due = Now + delay;
            if (!_requests.TryGetValue(cause, out var earlier) || due < earlier)
            {
                _requests[cause] = due;
                _requested.TrySetResult();
            }
        }
    }

    /// <summary>Asks for a round no sooner than <paramref name="gap"/> after the last one began.</summary>
    public void RequestSpaced(RoundCause cause, TimeSpan gap) => Request(cause, _lastRound + gap - Now);

    /// <summary>Counts the period from now.</summary>
    public void RestartPeriod()
    {
        lock (_gate)
        {
            _nextPeriod = Now + period;
        }
    }

    /// <summary>Waits until a round is due. That round answers every request made so far, also those that were not yet due.</summary>
    /// <returns>Its cause, or null once <paramref name="stopping"/> is cancelled.</returns>
    public async Task<RoundCause?> NextAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            Task requested;
            TimeSpan sleep;
            lock (_gate)
            {
                var now = Now;
                sleep = _requests.Values.Append(_nextPeriod).Append(now + LongestSleep).Min() - now;
                if (sleep <= TimeSpan.Zero)
                {
                    return Begin(now);
                }

                _requested = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                requested = _requested.Task;
            }

            await requested.WaitAsync(sleep + TimeSpan.FromMilliseconds(1), time, stopping).Quietly();
        }

        return null;
    }

    private RoundCause Begin(TimeSpan now)
    {
        var cause = now >= _nextPeriod ? RoundCause.Period : _requests.First(request => request.Value <= now).Key;
        _nextPeriod = cause == RoundCause.Period ? now + period : _nextPeriod;
        _lastRound = now;
        _requests.Clear();
        return cause;
    }
}
