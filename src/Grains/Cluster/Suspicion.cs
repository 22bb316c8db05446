namespace SwanOrleans.Grains.Cluster;

/// <summary>
/// What pings have shown of one other silo. It counts pings, not time, so a pause of this process is not taken for the other's death.
/// </summary>
public sealed class Suspicion(TimeSpan probeTimeout)
{
    public const int PingsPerTimeout = 10;

    /// <summary>A refused connection is better evidence than silence.</summary>
    private const int PingsIfRefused = 4;

    private int _unanswered;
    private volatile bool _wasRefused;
    private volatile bool _hasAnswered;

    public bool IsAnswering => _hasAnswered && _unanswered <= 2;

    /// <summary>A silo that has only just joined is still compiling its code, and gets four times as long.</summary>
    public bool IsLost => _unanswered > (_wasRefused ? PingsIfRefused : PingsPerTimeout) * (_hasAnswered ? 1 : 4);

    public bool WasRefused => _wasRefused;

    public TimeSpan Silence => probeTimeout * _unanswered / PingsPerTimeout;

    public void Pinged() => Interlocked.Increment(ref _unanswered);

    public void Refused() => _wasRefused = true;

    public void Answered() => (_hasAnswered, _wasRefused, _unanswered) = (true, false, 0);
}
