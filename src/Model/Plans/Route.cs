namespace SwanOrleans.Model;

/// <summary>A path, as the names of its links in order. Two routes are equal when their links are.</summary>
public sealed class Route(ImmutableArray<string> links) : IEquatable<Route>
{
    private int _hash;

    public ImmutableArray<string> Links { get; } = links;

    public bool Equals(Route? other) =>
        ReferenceEquals(this, other) || (other is not null && Links.AsSpan().SequenceEqual(other.Links.AsSpan()));

    public override bool Equals(object? obj) => Equals(obj as Route);

    public override int GetHashCode()
    {
        if (_hash == 0)
        {
            var hash = default(HashCode);
            foreach (var link in Links)
            {
                hash.Add(link);
            }

            _hash = hash.ToHashCode();
        }

        return _hash;
    }

    public override string ToString() => string.Join(' ', Links);
}

/// <summary>A flow's traffic on one route. At rate zero the tunnel is installed and idle.</summary>
public readonly record struct Tunnel(Route Route, double RateMbps)
{
    /// <summary>The part that it takes of what the flow sends above its rate. A flow's shares add up to 1, or are all 0.</summary>
    public double BurstShare { get; init; }
}
