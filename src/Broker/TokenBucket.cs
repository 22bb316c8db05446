namespace SwanOrleans.Broker;

/// <summary>Paces the writers to one destination, first come first served, at the rate of the grant in hand.</summary>
internal sealed class TokenBucket : IDisposable
{
    private const double BurstSeconds = 0.03;

    private readonly Lock _gate = new();
    private readonly LinkedList<Waiter> _waiters = [];
    private readonly string _destination;
    private readonly TimeProvider _time;
    private readonly DemandMeter _meter = new();
    private readonly ITimer _timer;
    private HeldGrant? _held;
    private long _updatedAt;
    private double _bytesPerSecond;
    private double _tokens;
    private bool _isStopped;

    public TokenBucket(string destination, HeldGrant? held, TimeProvider time)
    {
        (_destination, _held, _time, _updatedAt) = (destination, held, time, time.GetTimestamp());
        _timer = time.CreateTimer(_ => Change(() => { }), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public double DemandMbps => _meter.DemandMbps;

    public double SentMbps => _meter.SentMbps;

    /// <summary>Room for two bytes at least, or a very low rate would pass nothing.</summary>
    private double Capacity => _bytesPerSecond > 0 ? Math.Max(2, _bytesPerSecond * BurstSeconds) : 0;

    /// <summary>Waits for leave to send a piece of <paramref name="bytes"/>, and gives its size.</summary>
    public async ValueTask<int> TakeAsync(int bytes, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var waiter = new Waiter(bytes);
        Change(() =>
        {
            _waiters.AddLast(waiter);
            _meter.Wake();
        });
        using var registration = cancellationToken.Register(() => Change(() =>
        {
            if (_waiters.Remove(waiter))
            {
                waiter.SetCanceled(cancellationToken);
            }
        }));
        return await waiter.Task.ConfigureAwait(false);
    }

    public void Obey(HeldGrant held) => Change(() => _held = held);

    public void Measure() => Change(() => _meter.EndPeriod(_waiters.Sum(waiter => (long)waiter.Bytes)));

    public void Dispose()
    {
        Change(() => _isStopped = true);
        _timer.Dispose();
    }

    /// <summary>Settles the time since the last change at the old rate, makes this one, and serves whoever can now go.</summary>
    private void Change(Action change)
    {
        lock (_gate)
        {
            var now = _time.GetTimestamp();
            var seconds = (double)(now - _updatedAt) / _time.TimestampFrequency;
            _updatedAt = now;
            _meter.Pass(seconds, isHeldBack: _waiters.Count > 0);
            ReadRate();
            _tokens = Math.Min(Capacity, _tokens + (seconds * _bytesPerSecond));
            change();
            ReadRate();
            _tokens = Math.Min(Capacity, _tokens);
            Serve();
        }
    }

    private void ReadRate() => _bytesPerSecond = (_held?.RateMbps(_destination) ?? 0) * DemandMeter.BytesPerMegabit;

    private void Serve()
    {
        while (_waiters.First?.Value is { } waiter)
        {
            if (_isStopped)
            {
                _waiters.RemoveFirst();
                waiter.SetException(new IOException($"Nothing can be sent to {_destination}: the limiter has stopped."));
                continue;
            }

            if (Capacity == 0)
            {
                return;
            }

            // Half the bucket, so that the tokens that come while a timer is late are not lost.
            var piece = (int)Math.Min(waiter.Bytes, Capacity / 2);
            if (_tokens < piece)
            {
                var milliseconds = Math.Ceiling((piece - _tokens) / _bytesPerSecond * 1000);
                _timer.Change(TimeSpan.FromMilliseconds(Math.Clamp(milliseconds, 1, 1000)), Timeout.InfiniteTimeSpan);
                return;
            }

            _tokens -= piece;
            _meter.Count(piece);
            _waiters.RemoveFirst();
            waiter.SetResult(piece);
        }
    }

    private sealed class Waiter(int bytes) : TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public int Bytes => bytes;
    }
}
