using System.Net;
using System.Text.Json.Serialization;
using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <param name="Weight">Its share beside other services of its class.</param>
[GenerateSerializer, Immutable, Alias("swan.service")]
public sealed record Service(string Name, TrafficClass Class, double Weight)
{
    /// <summary>The IPv4 source ranges that tell its packets from others of its class, such as <c>10.1.8.0/24</c>. Null for none.</summary>
    [Id(0), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableArray<string>? Prefixes
    {
        get;
        init => field = value is { IsDefaultOrEmpty: false } ? value : null;
    }

    /// <summary>The <see cref="Prefixes"/> of a service that has been accepted.</summary>
    public ImmutableArray<IPNetwork> Sources() => [.. (Prefixes ?? []).Select(prefix => IPNetwork.Parse(prefix))];

    public bool Equals(Service? other) => other is not null
        && (Name, Class, Weight) == (other.Name, other.Class, other.Weight) && (Prefixes ?? []).SequenceEqual(other.Prefixes ?? []);

    public override int GetHashCode() => HashCode.Combine(Name, Class, Weight);
}
