namespace SwanOrleans.Broker;

/// <summary>Estimates what the writers to one destination would send without a limit. Its bucket's lock guards it.</summary>
internal sealed class DemandMeter
{
    public const double BytesPerMegabit = 125_000;
    public const double Headroom = 1.25;

    // Growth that the installed splits cannot carry waits seconds for a round. So both of these are bold.
    public const double OpeningMbps = 100;
    public const double MostGrowth = 10;

    private const double LeastChange = 0.1;
    private const int IdlePeriodsToForget = 5;

    public static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private double _seconds;
    private double _heldSeconds;
    private long _sentBytes;
    private int _idlePeriods;

    public double DemandMbps { get; private set; }

    /// <summary>What was let through in the last period.</summary>
    public double SentMbps { get; private set; }

    /// <summary>A writer has come. If nothing is being asked for, there is no measurement to go by yet.</summary>
    public void Wake()
    {
        if (DemandMbps == 0)
        {
            (DemandMbps, _idlePeriods) = (OpeningMbps, 0);
        }
    }

    public void Count(int bytes) => _sentBytes += bytes;

    public void Pass(double seconds, bool isHeldBack)
    {
        _seconds += seconds;
        _heldSeconds += isHeldBack ? seconds : 0;
    }

    public void EndPeriod(long waitingBytes)
    {
        // A new bucket has seen only part of its first period, which would make a small write look like a flood.
        _seconds = Math.Max(_seconds, Period.TotalSeconds);
        SentMbps = _sentBytes / _seconds / BytesPerMegabit;

        // The rate while nobody waited is the writers' own pace. Writers that always wait show none, so growth is bounded.
        var freeSeconds = Math.Max(_seconds - _heldSeconds, _seconds * Headroom / MostGrowth);
        var estimate = Math.Max(Headroom * _sentBytes / freeSeconds, waitingBytes / _seconds) / BytesPerMegabit;

        // A writer that waits is no sign of less demand, however little it was allowed to send.
        var isStarved = waitingBytes > 0 && _heldSeconds > _seconds / 2;
        estimate = Math.Max(estimate, isStarved ? DemandMbps : DemandMbps / 2);

        _idlePeriods = _sentBytes == 0 && waitingBytes == 0 ? _idlePeriods + 1 : 0;
        if (_idlePeriods >= IdlePeriodsToForget)
        {
            DemandMbps = 0;
        }
        else if (Math.Abs(estimate - DemandMbps) > LeastChange * DemandMbps)
        {
            DemandMbps = estimate;
        }

        (_seconds, _heldSeconds, _sentBytes) = (0, 0, 0);
    }
}
