using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>The ids and labels that a network's file has for its sites, which demands may use in place of the names.</summary>
internal sealed class SiteAliases
{
    private readonly OrderedDictionary<string, string> _ids = [];
    private readonly OrderedDictionary<string, string> _any = [];

    public SiteAliases(IReadOnlyList<ForeignNode> nodes, string[] names)
    {
        var labels = nodes.Select(SiteNames.Wanted).Zip(names).GroupBy(pair => pair.First).Where(same => same.Count() == 1);
        var ids = nodes.Select(node => node.Id.Trim()).Zip(names).ToList();
        ids.ForEach(pair => _ids.TryAdd(pair.First, pair.Second));
        foreach (var (alias, name) in names.Zip(names).Concat(labels.SelectMany(same => same)).Concat(ids))
        {
            _any.TryAdd(alias, name);
        }
    }

    /// <summary>
    /// Reads demands by the sites' names; failing that, by ids alone; failing that, by any mixture. A label can be another node's id,
    /// so the choice is made for a whole file.
    /// </summary>
    /// <param name="read">Reads the file for a network that has the given sites.</param>
    public DemandsReading Read(Network network, string source, Func<Network, DemandsReading> read)
    {
        InputException byNames;
        try
        {
            return WarnIfAlsoIds(read(network), source);
        }
        catch (InputException error)
        {
            byNames = error;
        }

        try
        {
            return ReadBy(_ids);
        }
        catch (InputException)
        {
            // The mixture has several entries a site, so a matrix without names must never be fitted to it.
            var lacksSite = byNames.Faults.Any(fault => fault.Message.StartsWith("unknown site", StringComparison.Ordinal));
            return lacksSite ? ReadBy(_any) : throw byNames;
        }

        DemandsReading ReadBy(OrderedDictionary<string, string> aliases) =>
            Rename(read(new Network(aliases.Keys.Select(alias => new Site(alias, [], [])), [])), aliases, source);
    }

    private static DemandsReading Rename(DemandsReading reading, OrderedDictionary<string, string> aliases, string source)
    {
        var local = All(reading).FirstOrDefault(demand => aliases[demand.Source] == aliases[demand.Destination]);
        var intervals = reading.Intervals.Select(interval => interval with
        {
            Demands = [.. interval.Demands
                .Select(demand => demand with { Source = aliases[demand.Source], Destination = aliases[demand.Destination] })
                .Where(demand => demand.Source != demand.Destination)],
        });
        var renamed = reading with { Intervals = [.. intervals] };
        return local is null
            ? renamed
            : Warned(renamed, source, $"left out demands from a site to itself, as from {Printable.Quote(aliases[local.Source])}");
    }

    private static IEnumerable<Demand> All(DemandsReading reading) => reading.Intervals.SelectMany(interval => interval.Demands);

    private static DemandsReading Warned(DemandsReading reading, string source, string message) =>
        reading with { Warnings = reading.Warnings.Add(new InputFault(source, null, message).ToString()) };

    private DemandsReading WarnIfAlsoIds(DemandsReading reading, string source)
    {
        var used = All(reading).SelectMany(demand => new[] { demand.Source, demand.Destination });
        return used.All(_ids.ContainsKey) && used.FirstOrDefault(name => _ids[name] != name) is { } both
            ? Warned(reading, source, $"{Printable.Quote(both)} is one node's label and another's id; sites are taken by their labels")
            : reading;
    }
}
