using System.Globalization;

namespace SwanOrleans.Model;

/// <summary>
/// Finds sites, switches, links and risk groups by name. A link is <c>a&gt;b</c> or <c>a&gt;b#2</c>, between sites or switches, and
/// has both directions.
/// </summary>
public sealed class NetworkElements(Network network)
{
    private readonly Dictionary<string, RiskGroup> _groups = network.RiskGroups.ToDictionary(group => group.Name);

    /// <summary>A name for everything, though not every name that it has.</summary>
    public IEnumerable<string> Names => network.Sites.Select(site => site.Name)
        .Concat(network.Switches.Select(device => device.Name))
        .Concat(_groups.Keys)
        .Concat(network.Wires.Select(wire => wire.Name))
        .Concat(network.Wires.Select(wire => Link.NameOf(network.SiteOf(wire.From).Name, network.SiteOf(wire.To).Name)));

    private ILookup<(string, string), Wire> Between => field ??= network.Wires.ToLookup(wire => (wire.From, wire.To));

    private ILookup<string, Wire> Touching => field ??= network.Wires
        .SelectMany(wire => new[] { wire.From, wire.To }, (wire, end) => (end, wire))
        .ToLookup(pair => pair.end, pair => pair.wire);

    /// <summary>Null for a name that stands for nothing.</summary>
    public NetworkElement? Find(string name) =>
        network.FindSite(name) is not null ? Gather(ElementKind.Site, name, [name])
        : network.FindSwitch(name) is not null ? Gather(ElementKind.Switch, name, [name])
        : _groups.TryGetValue(name, out var group) ? Gather(ElementKind.Group, name, group.Members)
        : Gather(ElementKind.Link, name, [name]) is { Wires.IsEmpty: false } link ? link
        : null;

    /// <summary>Each cable once, under the name of its first wire.</summary>
    public IEnumerable<NetworkElement> Cables()
    {
        var seen = new HashSet<Wire>();
        foreach (var wire in network.Wires.Where(wire => !seen.Contains(wire)))
        {
            var cable = Gather(ElementKind.Link, wire.Name, [wire.Name]);
            seen.UnionWith(cable.Wires);
            yield return cable;
        }
    }

    private NetworkElement Gather(ElementKind kind, string name, ImmutableArray<string> members)
    {
        var switches = members.SelectMany(SwitchesNamed).ToHashSet();
        var sites = switches.Select(network.SiteOf).Where(site => site.Switches.All(device => switches.Contains(device.Name)));
        return new(
            kind,
            name,
            [.. switches.SelectMany(device => Touching[device]).Union(members.SelectMany(WiresOfLink))],
            [.. sites.Select(site => site.Name).Distinct()]);
    }

    private string[] SwitchesNamed(string name) =>
        network.FindSite(name) is { } site ? [.. site.Switches.Select(device => device.Name)]
        : network.FindSwitch(name) is null ? []
        : [name];

    private IEnumerable<Wire> WiresOfLink(string name)
    {
        var mark = name.LastIndexOf('#');
        var (ends, ordinal) = mark >= 0 && int.TryParse(name[(mark + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (name[..mark], number)
            : (name, 1);
        if (ends.Split('>') is not [var from, var to])
        {
            yield break;
        }

        foreach (var (near, far) in SwitchesNamed(from).SelectMany(_ => SwitchesNamed(to), (near, far) => (near, far)))
        {
            if (Between[(near, far)].ElementAtOrDefault(ordinal - 1) is not { } wire)
            {
                continue;
            }

            yield return wire;

            // Beside one-way links the two directions of a cable can have different ordinals, but they always share their ports.
            var back = Between[(far, near)];
            var reverse = back.FirstOrDefault(other => other.FromPort == wire.ToPort && other.ToPort == wire.FromPort)
                ?? back.ElementAtOrDefault(ordinal - 1);
            if (reverse is not null)
            {
                yield return reverse;
            }
        }
    }
}
