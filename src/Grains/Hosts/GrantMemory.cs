using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>The last grant that a host was given, which speaks for the host when its broker has restarted.</summary>
/// <remarks>
/// It copies the figures and does not hold on to the grant. A grant lives for seconds, so the collector would move every one of
/// them to the oldest generation, only to find it dead there.
/// </remarks>
internal sealed class GrantMemory(TimeSpan lifetime, TimeProvider time)
{
    /// <summary>Allowed for the way from one silo to another, whose clocks cannot be compared.</summary>
    private static readonly TimeSpan Transit = TimeSpan.FromSeconds(1);

    /// <summary>Other silos have it packed while its shim runs.</summary>
    private readonly Lock _gate = new();
    private string? _site;
    private (string Destination, double RateMbps)[] _rates = [];
    private (double ValidForSeconds, int Dscp, long Id) _terms;
    private long _askedAt;

    public bool IsStale
    {
        get
        {
            lock (_gate)
            {
                return _site is not null && time.GetElapsedTime(_askedAt) > lifetime;
            }
        }
    }

    public void Keep(string site, Grant grant, long askedAt)
    {
        lock (_gate)
        {
            KeepName(ref _site, site);
            if (_rates.Length != grant.Grants.Length)
            {
                _rates = new (string, double)[grant.Grants.Length];
            }

            for (var index = 0; index < _rates.Length; index++)
            {
                KeepName(ref _rates[index].Destination!, grant.Grants[index].Destination);
                _rates[index].RateMbps = grant.Grants[index].RateMbps;
            }

            (_terms, _askedAt) = ((grant.ValidForSeconds, grant.Dscp, grant.Id), askedAt);
        }
    }

    public Grant? ValidAt(string site) => _site == site && time.GetElapsedTime(_askedAt) < lifetime ? Recall() : null;

    /// <summary>The request with what the host is known to hold. Its own word counts only where nothing is known.</summary>
    public GrantRequest Vouch(GrantRequest request) =>
        ValidAt(request.Site) is { } last ? request with { Holding = last.Grants, HoldingDscp = last.Dscp } : request;

    public PackedMemory? Pack()
    {
        lock (_gate)
        {
            return _site is null ? null : new(_site, Recall(), time.GetElapsedTime(_askedAt));
        }
    }

    public void Unpack(PackedMemory packed) =>
        Keep(packed.Site, packed.Grant, time.GetTimestamp() - (long)((packed.Age + Transit).TotalSeconds * time.TimestampFrequency));

    /// <summary>An equal name is left in place, so that the request's own copy of it dies young.</summary>
    private static void KeepName(ref string? kept, string name)
    {
        if (kept != name)
        {
            kept = name;
        }
    }

    private Grant Recall()
    {
        var rates = ImmutableArray.CreateBuilder<DestinationRate>(_rates.Length);
        foreach (var (destination, rateMbps) in _rates)
        {
            rates.Add(new(destination, rateMbps));
        }

        return new(rates.MoveToImmutable(), _terms.ValidForSeconds, _terms.Dscp, _terms.Id);
    }
}
