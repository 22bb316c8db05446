namespace SwanOrleans.Broker;

/// <summary>Turns one observation a second of the traffic to a site into the demand to ask for.</summary>
internal sealed class DemandEstimator(double openingMbps)
{
    public const double DefaultOpeningMbps = 100;
    public const double BytesPerMegabit = 125_000;

    /// <summary>Keeps a grant open for a sender that has paused, so that its next packet is not lost.</summary>
    public const double StandbyMbps = 0.1;

    private const double Headroom = 1.25;
    private const double LeastFall = 0.1;
    private const int PeriodsRemembered = 5;

    /// <summary>A sender that is held back shows no pace of its own, and a controller hears of growth only every few seconds.</summary>
    private const double Growth = 10;

    /// <summary>Longer than TCP's longest wait between retransmissions, or a connection could find the way closed at every try.</summary>
    private const int IdlePeriodsToForget = 130;

    public static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly double[] _recentMbps = new double[PeriodsRemembered];
    private int _next;
    private int _idlePeriods;

    public double DemandMbps { get; private set; }

    /// <param name="offeredMbps">What the senders tried to send, whether it went out or not.</param>
    /// <param name="grantedMbps">The least that they were allowed during the period.</param>
    /// <param name="isHeldBack">Whether that limit was in their way.</param>
    public void Observe(double offeredMbps, double grantedMbps, bool isHeldBack)
    {
        var isIdle = offeredMbps == 0 && !isHeldBack;
        _idlePeriods = isIdle ? _idlePeriods + 1 : 0;
        if (isIdle && (DemandMbps == 0 || _idlePeriods >= IdlePeriodsToForget))
        {
            Array.Clear(_recentMbps);
            DemandMbps = 0;
            return;
        }

        // Silence without a grant is no sign of less demand: the sender is backing off.
        if (isIdle && grantedMbps == 0)
        {
            return;
        }

        _recentMbps[_next] = Math.Max(Headroom * offeredMbps, isHeldBack ? Math.Max(openingMbps, Growth * grantedMbps) : StandbyMbps);
        _next = (_next + 1) % PeriodsRemembered;
        var peakMbps = _recentMbps.Max();
        if (peakMbps > DemandMbps || peakMbps < (1 - LeastFall) * DemandMbps)
        {
            DemandMbps = peakMbps;
        }
    }
}
