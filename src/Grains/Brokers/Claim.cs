namespace SwanOrleans.Grains.Brokers;

/// <summary>One host's stake in one lane: what it wants, and the grants that it may still be using.</summary>
internal sealed class Claim(Lane lane, string host)
{
    // Oldest first, with falling rates: a grant is forgotten once a later one allows as much.
    private readonly List<(long Id, double RateMbps, TimeSpan Expiry)> _grants = new(1);

    public Lane Lane => lane;

    public string Host => host;

    /// <summary>What the host asks for.</summary>
    public double DemandMbps { get; set; }

    /// <summary>The part of its demand that it is likely to use, by which the lane is divided.</summary>
    public double WantedMbps { get; set; }

    /// <summary>Null for a host that does not report what it sends.</summary>
    public Conduct? Conduct { get; set; }

    public double SilentMbps => Conduct is null ? GrantedMbps : 0;

    /// <summary>The rate of the newest grant.</summary>
    public double GrantedMbps { get; private set; }

    /// <summary>The most that the host can be sending. An answer can be lost, so a lower grant alone proves nothing.</summary>
    public double OutstandingMbps { get; private set; }

    public void Issue(long id, double rateMbps, TimeSpan expiry)
    {
        while (_grants.Count > 0 && _grants[^1].RateMbps <= rateMbps)
        {
            _grants.RemoveAt(_grants.Count - 1);
        }

        _grants.Add((id, rateMbps, expiry));
        (OutstandingMbps, GrantedMbps) = (_grants[0].RateMbps, rateMbps);
    }

    /// <summary>Forgets the grants that have run out, and those older than the one that the host has acknowledged.</summary>
    public void Release(long acknowledgedId, TimeSpan now)
    {
        var count = 0;
        while (count < _grants.Count && (_grants[count].Id < acknowledgedId || _grants[count].Expiry <= now))
        {
            count++;
        }

        _grants.RemoveRange(0, count);
        (OutstandingMbps, GrantedMbps) = _grants.Count == 0 ? (0, 0) : (_grants[0].RateMbps, GrantedMbps);
    }
}
