using System.Text.Json.Serialization;

namespace SwanOrleans.Contracts;

/// <summary>What a host may send.</summary>
/// <param name="Grants">A rate for each destination asked for, in the order asked.</param>
/// <param name="ValidForSeconds">Counted on the host's monotonic clock, from before it asked.</param>
/// <param name="Dscp">The mark that its packets must carry.</param>
/// <param name="Id">What to send as <see cref="GrantRequest.Acknowledge"/> once the host obeys this grant.</param>
[GenerateSerializer, Immutable, Alias("swan.grant")]
public sealed record Grant(ImmutableArray<DestinationRate> Grants, double ValidForSeconds, int Dscp, long Id)
{
    /// <summary>
    /// For an interactive host that reports what it sends: the rates above which it marks its packets as a burst. It marks none to
    /// other destinations. They outlast the grant, and null leaves them as they were.
    /// </summary>
    [Id(0), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableArray<DestinationRate>? NormalRates { get; init; }

    /// <summary>It comes from a controller in shadow mode, which has noted the demand and grants nothing.</summary>
    [Id(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Shadow { get; init; }
}
