namespace SwanOrleans.Contracts;

/// <summary>What a host at <paramref name="Site"/> wants to send. It replaces the host's earlier demands.</summary>
[GenerateSerializer, Immutable, Alias("swan.grant-request")]
public sealed record GrantRequest(string Site, ImmutableArray<DestinationRate> Demands)
{
    /// <summary>
    /// The id of the grant that the host now obeys. Until a host says so, its earlier grants count until they run out.
    /// </summary>
    [Id(0)]
    public long? Acknowledge { get; init; }

    /// <summary>How long the answer may wait for the acknowledged grant to change. At most a third of a grant's life is used.</summary>
    [Id(1)]
    public double WaitSeconds { get; init; }

    /// <summary>The rates of the host's unexpired grant. A broker that has just restarted renews only these.</summary>
    [Id(2)]
    public ImmutableArray<DestinationRate>? Holding { get; init; }

    /// <summary>The mark of that grant, required with <see cref="Holding"/>. A rate held in one class is not renewed in another.</summary>
    [Id(3)]
    public int? HoldingDscp { get; init; }

    /// <summary>
    /// The mean rates at which the host has sent since its last report, which are 0 where none is listed. The broker measures that time
    /// itself, so a request that is repeated counts nothing twice.
    /// </summary>
    [Id(4)]
    public ImmutableArray<DestinationRate>? Sent { get; init; }
}

[GenerateSerializer, Immutable, Alias("swan.destination-rate")]
public sealed record DestinationRate(string Destination, double RateMbps);
