using SwanOrleans.Contracts;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Shadow;

/// <summary>
/// A switch as a shadow takes it to be: it starts empty, is always in reach and does as it is told. Its ports are up, unless the real
/// one is connected and says otherwise.
/// </summary>
internal sealed class ImaginedSwitch(string name)
{
    private readonly SortedDictionary<uint, LabelRule> _labels = [];
    private readonly Dictionary<(string Destination, TrafficClass Class), IngressRule> _ingress = [];

    /// <summary>The last word of each silo that has a connection to the real switch. The latest is last.</summary>
    private readonly List<(string Silo, ImmutableHashSet<uint> DownPorts)> _words = [];

    private ImmutableHashSet<uint> DownPorts => _words is [.., var latest] ? latest.DownPorts : [];

    /// <param name="downPorts">Null when that silo has no connection.</param>
    /// <returns>The ports that now count as down, or null if they are as before.</returns>
    public ImmutableHashSet<uint>? Hear(string silo, ImmutableHashSet<uint>? downPorts)
    {
        var before = DownPorts;
        _words.RemoveAll(word => word.Silo == silo);
        if (downPorts is not null)
        {
            _words.Add((silo, downPorts));
        }

        return DownPorts.SetEquals(before) ? null : DownPorts;
    }

    /// <summary>No packet meets its rules, so their counters never start.</summary>
    /// <param name="silos">Those in service.</param>
    public SwitchReport Read(Network network, IReadOnlySet<string> silos)
    {
        _words.RemoveAll(word => !silos.Contains(word.Silo));
        var table = TableIn(network);
        var counters = table.Ingress.Select(rule => new IngressCounter(rule.Destination, rule.Class, 0, TimeSpan.Zero));
        return new(name, IsReachable: true, table, [], DownPorts, [.. counters]);
    }

    public SwitchTable Apply(Network network, TableChange change)
    {
        foreach (var label in change.RemoveLabels)
        {
            _labels.Remove(label);
        }

        foreach (var rule in change.PutLabels)
        {
            _labels[rule.Label] = rule;
        }

        foreach (var rule in change.Ingress)
        {
            _ingress[(rule.Destination, rule.Class)] = rule;
        }

        return TableIn(network);
    }

    /// <summary>Drops the rules that were removed, and those for sites that are gone, as a repair would.</summary>
    private SwitchTable TableIn(Network network)
    {
        foreach (var (key, _) in _ingress.Where(held => held.Value.Buckets.IsEmpty || network.FindSite(held.Key.Destination) is null))
        {
            _ingress.Remove(key);
        }

        var device = network.FindSwitch(name)!;
        var entries = TableLayout.FixedEntries + (_labels.Count * TableLayout.EntriesPerLabel) + _ingress.Values.Sum(rule =>
            TableLayout.EntriesPerIngress(network.FindSite(rule.Destination)!, device) + TableLayout.EntriesPerExcess(rule));
        return new([.. _labels.Values], [.. _ingress.Values], entries);
    }
}
