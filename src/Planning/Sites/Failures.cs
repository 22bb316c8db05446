using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>Takes sites, switches, links and risk groups out of a network by setting the capacity of their wires to zero.</summary>
public static class Failures
{
    /// <param name="names">As <see cref="NetworkElements"/> knows them. A link fails in both directions.</param>
    /// <exception cref="ArgumentException">A name stands for nothing in the network.</exception>
    public static Network Apply(Network network, IEnumerable<string> names)
    {
        var failed = Apply(network, names, out var unknown);
        return unknown.IsEmpty
            ? failed
            : throw new ArgumentException(
                $"The network has no site, switch, link or risk group named {string.Join(", ", unknown)}.", nameof(names));
    }

    /// <summary>Fails what the network has, and lists the other names in <paramref name="unknown"/>.</summary>
    public static Network Apply(Network network, IEnumerable<string> names, out ImmutableArray<string> unknown)
    {
        var elements = new NetworkElements(network);
        var found = names.Distinct().Select(name => (Name: name, Element: elements.Find(name))).ToArray();
        unknown = [.. found.Where(named => named.Element is null).Select(named => named.Name)];
        return Without(network, found.SelectMany(named => named.Element?.Wires ?? []));
    }

    internal static Network Without(Network network, IEnumerable<Wire> wires)
    {
        var failed = wires.ToHashSet();
        return network.WithCapacities(wire => failed.Contains(wire) ? 0 : wire.CapacityMbps);
    }
}
