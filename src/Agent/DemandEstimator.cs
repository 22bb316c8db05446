using SwanOrleans.Broker;

namespace SwanOrleans.Agent;

/// <summary>Turns one observation a second of the traffic to a site into the demand to ask for.</summary>
internal sealed class DemandEstimator(double openingMbps)
{
    /// <summary>Keeps a grant open for a sender that has paused, so that its next packet is not lost.</summary>
    public const double StandbyMbps = 0.1;

    /// <summary>
    /// TCP slows to the limit, and with pacing leaves neither a queue nor drops, so a grant that is nearly used up is the one sign.
    /// A sender that has its headroom stays below this share.
    /// </summary>
    private const double HeldBackShare = 0.85;

    private const double LeastFall = 0.1;
    private const int PeriodsRemembered = 5;

    /// <summary>Longer than TCP's longest wait between retransmissions, or a connection could find the way closed at every try.</summary>
    private const int IdlePeriodsToForget = 130;

    private readonly double[] _recentMbps = new double[PeriodsRemembered];
    private int _next;
    private int _idlePeriods;

    public double DemandMbps { get; private set; }

    /// <param name="offeredMbps">What the senders tried to send, whether it went out or not.</param>
    /// <param name="grantedMbps">The least that they were allowed during the period.</param>
    public void Observe(double offeredMbps, double grantedMbps)
    {
        var isIdle = offeredMbps == 0;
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

        var isHeldBack = offeredMbps > HeldBackShare * grantedMbps;
        var leastMbps = isHeldBack ? Math.Max(openingMbps, DemandMeter.MostGrowth * grantedMbps) : StandbyMbps;
        _recentMbps[_next] = Math.Max(DemandMeter.Headroom * offeredMbps, leastMbps);
        _next = (_next + 1) % PeriodsRemembered;
        var peakMbps = _recentMbps.Max();
        if (peakMbps > DemandMbps || peakMbps < (1 - LeastFall) * DemandMbps)
        {
            DemandMbps = peakMbps;
        }
    }
}
