using System.Net;

namespace SwanOrleans.Model;

/// <summary>The bytes that an ingress rule has taken in since it was installed, <paramref name="Age"/> ago by the switch's clock.</summary>
public readonly record struct IngressCounter(string Destination, TrafficClass Class, ulong Bytes, TimeSpan Age)
{
    /// <summary>What each meter of the rule was offered, within its rate or not.</summary>
    public ImmutableArray<MeterCounter> Meters { get => field.IsDefault ? [] : field; init; }

    public bool Equals(IngressCounter other) =>
        (Destination, Class, Bytes, Age) == (other.Destination, other.Class, other.Bytes, other.Age) && Meters.SequenceEqual(other.Meters);

    public override int GetHashCode() => HashCode.Combine(Destination, Class, Bytes, Age);
}

/// <summary>The bytes that have come to a <see cref="RateMeter"/> in the last <paramref name="Age"/>. A new rate resets neither.</summary>
public sealed record MeterCounter(ImmutableArray<IPNetwork> Sources, ulong Bytes, TimeSpan Age)
{
    public bool Equals(MeterCounter? other) =>
        other is not null && (Bytes, Age) == (other.Bytes, other.Age) && Sources.SequenceEqual(other.Sources);

    public override int GetHashCode() => HashCode.Combine(Bytes, Age);
}
