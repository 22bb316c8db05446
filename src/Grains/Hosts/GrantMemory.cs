using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>The last grant that a host was given, which speaks for the host when its broker has restarted.</summary>
internal sealed class GrantMemory(TimeSpan lifetime, TimeProvider time)
{
    /// <summary>Allowed for the way from one silo to another, whose clocks cannot be compared.</summary>
    private static readonly TimeSpan Transit = TimeSpan.FromSeconds(1);

    /// <summary>Other silos have it packed while its shim runs.</summary>
    private readonly Lock _gate = new();
    private string? _site;
    private Grant? _grant;
    private long _askedAt;

    public void Keep(string site, Grant grant, long askedAt)
    {
        lock (_gate)
        {
            (_site, _grant, _askedAt) = (site, grant, askedAt);
        }
    }

    public Grant? ValidAt(string site) => _site == site && time.GetElapsedTime(_askedAt) < lifetime ? _grant : null;

    /// <summary>The request with what the host is known to hold. Its own word counts only where nothing is known.</summary>
    public GrantRequest Vouch(GrantRequest request) =>
        ValidAt(request.Site) is { } last ? request with { Holding = last.Grants, HoldingDscp = last.Dscp } : request;

    public PackedMemory? Pack()
    {
        lock (_gate)
        {
            return _grant is null ? null : new(_site!, _grant, time.GetElapsedTime(_askedAt));
        }
    }

    public void Unpack(PackedMemory packed) =>
        Keep(packed.Site, packed.Grant, time.GetTimestamp() - (long)((packed.Age + Transit).TotalSeconds * time.TimestampFrequency));
}
