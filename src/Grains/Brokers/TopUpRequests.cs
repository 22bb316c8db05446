using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Grains.Brokers;

/// <summary>A broker's requests for more between rounds (SWAN 4): one at a time, a few at once, and then one a second.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
/// <param name="ask">Completes when the controller has given what it can.</param>
/// <param name="isNeeded">Whether there is demand above the allocation that the controller has not heard of.</param>
internal sealed class TopUpRequests(Func<Task> ask, Func<bool> isNeeded, Action<TopUpOutcome> count, TimeProvider time)
{
    private const int Burst = 5;

    /// <summary>One that gives nothing may only have met a round. From this many in a row, the links are taken to be full.</summary>
    private const int MissesToBackOff = 2;

    private static readonly TimeSpan Gap = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstRest = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan DoubtfulWait = TimeSpan.FromMilliseconds(50);

    private readonly long _startedAt = time.GetTimestamp();
    private Task _running = Task.CompletedTask;
    private TimeSpan _paidUntil;
    private TimeSpan _restUntil;
    private TimeSpan _waitUntil;
    private int _misses;
    private int _raises;

    /// <summary>One has just begun, and may yet make a round needless.</summary>
    public bool IsAwaited => IsUnderWay && Now < _waitUntil;

    private bool IsUnderWay => !_running.IsCompleted;

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    private bool IsDue => Now >= _restUntil && Now >= _paidUntil - ((Burst - 1) * Gap) && isNeeded();

    /// <summary>The allocation has risen, by a top-up or by a round.</summary>
    public void NoteRaise() => (_raises, _misses, _restUntil) = (_raises + 1, 0, default);

    public void AskIfDue()
    {
        if (!IsUnderWay && IsDue)
        {
            _misses = Now - _restUntil > Memory ? 0 : _misses;
            _waitUntil = Now + (_misses < MissesToBackOff ? Wait : DoubtfulWait);
            _running = RunAsync();
        }
    }

    /// <summary>Starts one if it may, and waits a short time for the one under way. True if the allocation has risen meanwhile.</summary>
    public async ValueTask<bool> AskAndWaitAsync()
    {
        var raises = _raises;
        AskIfDue();
        if (IsUnderWay && _waitUntil - Now is var left && left > TimeSpan.Zero)
        {
            await _running.WaitAsync(left, time).Quietly();
        }

        return _raises != raises;
    }

    /// <summary>Demand that came after the controller had read the report is asked for straight afterwards.</summary>
    private async Task RunAsync()
    {
        do
        {
            _paidUntil = (_paidUntil > Now ? _paidUntil : Now) + Gap;
            var (raises, asking) = (_raises, ask());
            await asking.Quietly();
            count(_raises != raises ? TopUpOutcome.Raised : asking.IsCompletedSuccessfully ? TopUpOutcome.Nothing : TopUpOutcome.Failed);
            if (_raises == raises)
            {
                var restSeconds = ++_misses < MissesToBackOff ? 0 : FirstRest.TotalSeconds * Math.Pow(2, _misses - MissesToBackOff);
                _restUntil = Now + TimeSpan.FromSeconds(Math.Min(restSeconds, LongestRest.TotalSeconds));
            }
        }
        while (_misses == 0 && IsDue);
    }
}
