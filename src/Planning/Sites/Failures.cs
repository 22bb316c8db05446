using System.Globalization;
using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>Takes sites, switches and links out of a network by setting the capacity of their wires to zero.</summary>
public static class Failures
{
    /// <param name="names">
    /// Sites, switches, or links such as <c>a&gt;b</c> and <c>a&gt;b#2</c> between sites or switches. A link fails in both directions.
    /// </param>
    /// <exception cref="ArgumentException">A name stands for nothing in the network.</exception>
    public static Network Apply(Network network, IEnumerable<string> names)
    {
        var failed = Apply(network, names, out var unknown);
        return unknown.IsEmpty
            ? failed
            : throw new ArgumentException($"The network has no site, switch or link named {string.Join(", ", unknown)}.", nameof(names));
    }

    /// <summary>Fails what the network has, and lists the other names in <paramref name="unknown"/>.</summary>
    public static Network Apply(Network network, IEnumerable<string> names, out ImmutableArray<string> unknown)
    {
        var between = network.Wires.ToLookup(wire => (wire.From, wire.To));
        var failed = new HashSet<Wire>();
        var missing = ImmutableArray.CreateBuilder<string>();
        foreach (var name in names.Distinct())
        {
            if (SwitchesNamed(network, name) is { Length: > 0 } switches)
            {
                failed.UnionWith(network.Wires.Where(wire => switches.Contains(wire.From) || switches.Contains(wire.To)));
            }
            else if (WiresOfLink(network, between, name).ToArray() is { Length: > 0 } wires)
            {
                failed.UnionWith(wires);
            }
            else
            {
                missing.Add(name);
            }
        }

        unknown = missing.ToImmutable();
        return network.WithCapacities(wire => failed.Contains(wire) ? 0 : wire.CapacityMbps);
    }

    private static string[] SwitchesNamed(Network network, string name) =>
        network.FindSite(name) is { } site ? [.. site.Switches.Select(device => device.Name)]
        : network.FindSwitch(name) is null ? []
        : [name];

    private static IEnumerable<Wire> WiresOfLink(Network network, ILookup<(string, string), Wire> between, string name)
    {
        var mark = name.LastIndexOf('#');
        var (ends, ordinal) = mark >= 0 && int.TryParse(name[(mark + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (name[..mark], number)
            : (name, 1);
        if (ends.Split('>') is not [var from, var to])
        {
            yield break;
        }

        foreach (var (near, far) in SwitchesNamed(network, from).SelectMany(_ => SwitchesNamed(network, to), (near, far) => (near, far)))
        {
            if (between[(near, far)].ElementAtOrDefault(ordinal - 1) is not { } wire)
            {
                continue;
            }

            yield return wire;

            // Beside one-way links the two directions of a cable can have different ordinals, but they always share their ports.
            var back = between[(far, near)];
            var reverse = back.FirstOrDefault(other => other.FromPort == wire.ToPort && other.ToPort == wire.FromPort)
                ?? back.ElementAtOrDefault(ordinal - 1);
            if (reverse is not null)
            {
                yield return reverse;
            }
        }
    }
}
