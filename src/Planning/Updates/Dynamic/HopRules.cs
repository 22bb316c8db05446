using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>
/// One flow's WCMP rules (Dionysus 5, Algorithm 1). A switch that has one next hop in both plans holds one rule for any version. The
/// others get new weights under a new version before the ingress uses it, and lose the old version afterwards.
/// </summary>
internal sealed class HopRules
{
    private readonly Mover _flow;
    private readonly IReadOnlyDictionary<string, Link> _links;
    private readonly LimitedTables _tables;
    private readonly HashSet<string> _forks;

    /// <exception cref="ArgumentException">Packets could go round in a circle under one of the plans.</exception>
    public HopRules(Mover flow, IReadOnlyDictionary<string, Link> links, LimitedTables tables)
    {
        (_flow, _links, _tables) = (flow, links, tables);
        if (HasLoop(leg => leg.Share > 0) || HasLoop(leg => leg.Target > 0))
        {
            throw new ArgumentException($"Flow {flow.Flow.Name} cannot be forwarded hop by hop: together its tunnels form a loop.");
        }

        flow.CanMoveInParts &= !HasLoop(leg => leg.Share + leg.Target > 0);
        var exits = LinksOf(leg => leg.Share + leg.Target > 0).ToLookup(link => link.From);
        _forks = [.. exits.Where(exit => exit.Count() > 1 && exit.Key != flow.Flow.Source).Select(exit => exit.Key)];

        var plain = new Dictionary<string, RuleSet>();
        foreach (var leg in flow.Legs.Where(leg => leg.Share + leg.Target > 0))
        {
            leg.Rules = [.. leg.Route.Links.Select(link => links[link].To).Where(name => !_forks.Contains(name)).Select(PlainRule)];
            foreach (var rules in leg.Rules)
            {
                rules.IsWanted |= leg.Target > 0;
                rules.State = leg.Share > 0 ? RuleState.Installed : rules.State;
            }
        }

        Plain = plain.Values;
        Current = VersionFor([.. flow.Legs.Select(leg => leg.Share)]);
        (Current.State, Version) = (RuleState.Installed, 1);

        RuleSet PlainRule(string name) => plain.TryGetValue(name, out var rules)
            ? rules
            : plain[name] = Rules(null, new() { [name] = exits[name].ToDictionary(link => link.Name, _ => 1.0) });
    }

    public IEnumerable<RuleSet> Plain { get; }

    /// <summary>The version that the ingress was last told to use.</summary>
    public int Version { get; set; }

    /// <summary>The weights of the version that the ingress last acknowledged.</summary>
    public RuleSet Current { get; set; }

    /// <summary>Those of the version that is on its way in.</summary>
    public RuleSet? Coming { get; set; }

    /// <summary>The next version's weights, for these shares of the flow's legs (Dionysus 4).</summary>
    public RuleSet VersionFor(double[] shares)
    {
        var weights = new Dictionary<string, Dictionary<string, double>>();
        foreach (var (leg, share) in _flow.Legs.Zip(shares).Where(pair => pair.Second > 0))
        {
            foreach (var link in leg.Route.Links.Select(name => _links[name]).Where(link => _forks.Contains(link.From)))
            {
                weights.TryAdd(link.From, []);
                weights[link.From][link.Name] = weights[link.From].GetValueOrDefault(link.Name) + share;
            }
        }

        return Rules(Version + 1, weights);
    }

    private RuleSet Rules(int? version, Dictionary<string, Dictionary<string, double>> weights)
    {
        var flow = _flow.Flow;
        string[] switches = [.. weights.Keys];
        return new(flow.Name, switches, at => new AddWeights(at, flow, version, weights[at]), at => new RemoveWeights(at, flow, version))
        {
            Entries = _tables.ForRules(switches),
        };
    }

    private IEnumerable<Link> LinksOf(Func<Leg, bool> isUsed) =>
        _flow.Legs.Where(isUsed).SelectMany(leg => leg.Route.Links).Distinct().Select(name => _links[name]);

    private bool HasLoop(Func<Leg, bool> isUsed)
    {
        var links = LinksOf(isUsed).ToList();
        for (var removed = 1; removed > 0;)
        {
            var entered = links.Select(link => link.To).ToHashSet();
            removed = links.RemoveAll(link => !entered.Contains(link.From));
        }

        return links.Count > 0;
    }
}
