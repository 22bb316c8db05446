using System.Net;

namespace SwanOrleans.Model;

/// <summary>
/// What an ingress rule does with traffic above a rate. Interactive traffic takes a second split (DUCE IV-D). Other traffic keeps its
/// split and is demoted below background (SWAN 7), or dropped if the switch's meters can do nothing else.
/// </summary>
/// <param name="Meters">
/// They say which packets are in excess. Without any, those are the interactive packets that hosts have marked <see cref="BurstDscp"/>.
/// </param>
/// <param name="Buckets">The burst route of interactive traffic. Empty for the other classes.</param>
public sealed record Excess(ImmutableArray<RateMeter> Meters, ImmutableArray<Bucket> Buckets)
{
    /// <summary>AF42.</summary>
    public const byte BurstDscp = 36;

    /// <summary>A switch does not keep the order of meters, or of their sources, so that makes no difference.</summary>
    public bool Equals(Excess? other) => other is not null
        && Meters.Length == other.Meters.Length && Meters.ToHashSet().SetEquals(other.Meters) && Buckets.SequenceEqual(other.Buckets);

    public override int GetHashCode() => HashCode.Combine(Meters.Length, Buckets.Length);
}

/// <summary>One rate for the packets from some source addresses, together.</summary>
/// <param name="Sources">Empty for all that no other meter of the rule takes.</param>
public sealed record RateMeter(uint RateKbps, ImmutableArray<IPNetwork> Sources)
{
    /// <summary>At least 1, since a switch refuses a rate of zero.</summary>
    public uint RateKbps { get; init => field = Math.Max(1, value); } = Math.Max(1, RateKbps);

    public bool HasSourcesOf(RateMeter other) => Sources.Length == other.Sources.Length && Sources.ToHashSet().SetEquals(other.Sources);

    public bool Equals(RateMeter? other) => other is not null && RateKbps == other.RateKbps && HasSourcesOf(other);

    public override int GetHashCode() => HashCode.Combine(RateKbps, Sources.Length);
}

/// <summary>The best that a switch's meters can do with a packet above their rate.</summary>
public enum Metering
{
    None,
    Drop,
    Remark,
}
