namespace SwanOrleans.Contracts;

/// <summary>What a host may send.</summary>
/// <param name="Grants">A rate for each destination asked for, in the order asked.</param>
/// <param name="ValidForSeconds">Counted on the host's monotonic clock, from before it asked.</param>
/// <param name="Dscp">The mark that its packets must carry.</param>
/// <param name="Id">What to send as <see cref="GrantRequest.Acknowledge"/> once the host obeys this grant.</param>
[GenerateSerializer, Immutable, Alias("swan.grant")]
public sealed record Grant(ImmutableArray<DestinationRate> Grants, double ValidForSeconds, int Dscp, long Id);
