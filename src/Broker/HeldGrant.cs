using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>A grant in a host's hands. It runs out on the host's own monotonic clock, counted from before the host asked.</summary>
public sealed class HeldGrant
{
    private readonly TimeProvider _time;
    private readonly long _askedAt;
    private readonly Dictionary<string, double> _ratesMbps;

    internal HeldGrant(Grant grant, long askedAt, TimeProvider time)
    {
        (Grant, _askedAt, _time) = (grant, askedAt, time);
        _ratesMbps = grant.Grants.ToDictionary(rate => rate.Destination, rate => rate.RateMbps);
    }

    /// <summary>The grant as the broker gave it.</summary>
    public Grant Grant { get; }

    /// <summary>How much of its life is left. Zero or less once it has run out.</summary>
    public TimeSpan Remaining => TimeSpan.FromSeconds(Grant.ValidForSeconds) - _time.GetElapsedTime(_askedAt);

    /// <summary>What the host may send to a site at this moment: nothing, once the grant has run out.</summary>
    public double RateMbps(string destination) => Remaining > TimeSpan.Zero ? _ratesMbps.GetValueOrDefault(destination) : 0;
}
