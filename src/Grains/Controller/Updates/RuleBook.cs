using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>Gives labels to the tunnels of a plan, and turns operations into changes of tables.</summary>
internal sealed class RuleBook
{
    private readonly NetworkView _view;
    private readonly Dictionary<Route, uint> _labels;
    private readonly HashSet<(string Switch, LabelRule Rule)> _labelRules;
    private readonly Dictionary<FlowKey, IngressRule> _ingress;

    /// <param name="risesMbps">By flow between sites, how much its services gain in the round.</param>
    public RuleBook(NetworkView view, Plan target, IReadOnlyDictionary<FlowKey, double>? risesMbps = null)
    {
        _view = view;
        _labels = new Dictionary<Route, uint>(view.Labels);
        var tables = view.Reports.Values.Where(report => report.Table is not null).ToList();
        _labelRules = [.. tables.SelectMany(report => report.Table!.Labels, (report, rule) => (report.Name, rule))];
        _ingress = ExcessOpening.Of(view, risesMbps ?? ImmutableDictionary<FlowKey, double>.Empty);
        Openings = _ingress.GroupBy(held => held.Key.Source, held => held.Value)
            .ToDictionary(at => at.Key, at => new TableChange { Ingress = [.. at] });
        var referenced = view.PushedLabels();

        // A label that no flow uses was left by an update that stopped halfway, unless a switch that has never been read uses it.
        var orphans = _labelRules.Where(held => tables.Count == view.Reports.Count && !referenced.Contains(held.Rule.Label))
            .GroupBy(held => held.Rule.Label).ToDictionary(label => label.Key, label => label.ToList());
        var orphansAt = orphans.Values.SelectMany(rules => rules)
            .ToLookup(held => (held.Switch, held.Rule.OutPort), held => held.Rule.Label);

        using var freeLabels = view.FreeLabels().GetEnumerator();
        foreach (var route in target.Flows.SelectMany(planned => planned.Tunnels).Select(tunnel => tunnel.Route).Except(view.Labels.Keys))
        {
            var hops = view.Hops(route).ToHashSet();
            var label = hops.SelectMany(hop => orphansAt[hop]).FirstOrDefault(orphan =>
                orphans.TryGetValue(orphan, out var rules) && rules.All(held => hops.Contains((held.Switch, held.Rule.OutPort))));
            _labels[route] = orphans.Remove(label) ? label : freeLabels.Next();
        }

        Orphans = orphans.Values.SelectMany(rules => rules).Where(held => view.Reports[held.Switch].IsReachable)
            .GroupBy(held => held.Switch)
            .ToDictionary(at => at.Key, at => new TableChange { RemoveLabels = [.. at.Select(held => held.Rule.Label)] });

        // An orphan's first hop is not known, so it counts as the longest wire.
        OrphanLatencyMs = view.Network.Wires.Select(wire => wire.LatencyMs).DefaultIfEmpty().Max() + orphans.Values
            .Select(rules => rules.Sum(held => held.Rule.OutPort is { } port ? view.WireAt(held.Switch, port)?.LatencyMs ?? 0 : 0))
            .DefaultIfEmpty().Max();
    }

    /// <summary>By switch, the removal of the rules that belong to no tunnel of the old plan or the new.</summary>
    public IReadOnlyDictionary<string, TableChange> Orphans { get; }

    /// <summary>By switch, its part of the <see cref="ExcessOpening"/>.</summary>
    public IReadOnlyDictionary<string, TableChange> Openings { get; }

    /// <summary>The longest that a packet can have been under way in one of the <see cref="Orphans"/>.</summary>
    public double OrphanLatencyMs { get; }

    public double LatencyMs(Route route) => route.Links.Sum(link => _view.Wires[link].LatencyMs);

    /// <summary>The change that does the operation, or null when there is nothing to send.</summary>
    public TableChange? Translate(Operation operation)
    {
        switch (operation)
        {
            case AddRule add:
                var rule = new LabelRule(_labels[add.Route], _view.Hops(add.Route).First(hop => hop.Switch == add.Switch).OutPort);
                return _labelRules.Add((add.Switch, rule)) ? new TableChange { PutLabels = [rule] } : null;

            case RemoveRule remove:
                // What stays on a switch that is out of reach is an orphan when the switch is back.
                return _view.Reports[remove.Switch].IsReachable ? new TableChange { RemoveLabels = [_labels[remove.Route]] } : null;

            case SetSplit split:
                var key = split.Flow.Key;
                var held = _ingress.GetValueOrDefault(key) ?? _view.RuleOf(key) ?? new(key.Destination, key.Class, []);
                var buckets = _view.Buckets(new SplitBuckets(_view.Network).Of(split), _labels);
                var wanted = _ingress[key] = held with { Buckets = buckets, Excess = buckets.IsEmpty ? null : held.Excess };
                return wanted == held ? null : new TableChange { Ingress = [wanted] };

            default:
                throw new ArgumentException($"{operation} is nothing that a switch does.", nameof(operation));
        }
    }
}
