using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>Takes sites, switches, links and risk groups out of a network by setting the capacity of their wires to zero.</summary>
public static class Failures
{
    /// <param name="names">As <see cref="NetworkElements"/> knows them. A link fails in both directions.</param>
    /// <exception cref="ArgumentException">A name stands for nothing in the network.</exception>
    public static Network Apply(Network network, IEnumerable<string> names)
    {
        var elements = new NetworkElements(network);
        var found = names.Distinct().Select(name => (Name: name, Element: elements.Find(name))).ToArray();
        string[] unknown = [.. found.Where(named => named.Element is null).Select(named => named.Name)];
        return unknown is []
            ? Without(network, found.SelectMany(named => named.Element!.Wires))
            : throw new ArgumentException(
                $"The network has no site, switch, link or risk group named {string.Join(", ", unknown)}.", nameof(names));
    }

    internal static Network Without(Network network, IEnumerable<Wire> wires)
    {
        var failed = wires.ToHashSet();
        return network.WithCapacities(wire => failed.Contains(wire) ? 0 : wire.CapacityMbps);
    }
}
