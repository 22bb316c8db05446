using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

[GenerateSerializer, Immutable, Alias("swan.broker-id")]
public sealed record BrokerId(string Service, string Site)
{
    public static BrokerId Of(IServiceBrokerGrain broker)
    {
        var (service, site) = CompoundKey.Split(broker.GetPrimaryKeyString());
        return new(service, site);
    }

    public string Key() => CompoundKey.Join(Service, Site);
}

/// <summary>
/// A broker's traffic of one class to one site. The class is part of it because grants of a service's old class outlive
/// a change of class.
/// </summary>
[GenerateSerializer, Immutable, Alias("swan.lane-id")]
public sealed record LaneId(string Destination, TrafficClass Class);

[GenerateSerializer, Immutable, Alias("swan.lane-rate")]
public sealed record LaneRate(LaneId Lane, double RateMbps);

/// <param name="CeilingMbps">The most that its hosts can be sending until the broker is told otherwise.</param>
[GenerateSerializer, Immutable, Alias("swan.lane-report")]
public sealed record LaneReport(LaneId Lane, double DemandMbps, double AllocationMbps, double CeilingMbps)
{
    /// <summary>The time since the broker's last report, or since the lane began. The figures below cover it, and are told once.</summary>
    [Id(0)]
    public TimeSpan Span { get; init; }

    [Id(1)]
    public double AllocatedMegabits { get; init; }

    /// <summary>What hosts said that they sent. Their reports come a few seconds after the traffic.</summary>
    [Id(2)]
    public double SentMegabits { get; init; }

    /// <summary>What was granted to hosts that report nothing.</summary>
    [Id(3)]
    public double SilentMegabits { get; init; }

    /// <summary>Hosts that reported clearly more than their grants: the worst few, and first those that still do.</summary>
    [Id(4)]
    public ImmutableArray<HostExcess> Excesses
    {
        get => field.IsDefault ? [] : field;
        init;
    }
}

/// <param name="IsOngoing">False if the host has since come down or gone.</param>
[GenerateSerializer, Immutable, Alias("swan.host-excess")]
public sealed record HostExcess(string Host, double SentMbps, double GrantedMbps, bool IsOngoing);

/// <param name="RecoveryLeft">While this is above zero, hosts may hold grants that the broker has not yet heard of.</param>
[GenerateSerializer, Immutable, Alias("swan.broker-report")]
public sealed record BrokerReport(ImmutableArray<LaneReport> Lanes, TimeSpan RecoveryLeft);

/// <param name="Silo">Where the broker lives.</param>
[GenerateSerializer, Immutable, Alias("swan.broker-grant")]
public sealed record BrokerGrant(Grant Grant, SiloAddress Silo, bool IsRecovering);
