namespace SwanOrleans.Model;

/// <summary>One direction of a physical link between two switches.</summary>
/// <param name="Name">As <see cref="Link.NameOf"/> gives it for the two switches.</param>
public sealed record Wire(string Name, string From, uint FromPort, string To, uint ToPort, double CapacityMbps, double LatencyMs)
{
    public Link ToLink() => new(Name, From, To, CapacityMbps, LatencyMs);
}
