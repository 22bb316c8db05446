using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>One ingress rule's new <see cref="Excess"/>, which may be sent once its new tunnels are whole.</summary>
/// <param name="Split">Its burst route, if it has one.</param>
internal sealed record ExcessChange(string Switch, IngressRule Rule, SetSplit? Split, ImmutableArray<(AddRule Add, LabelRule Rule)> Labels);

/// <summary>
/// Gives labels to burst tunnels, and fits meters and burst routes into the room that normal routes have left. Labels that fall out of
/// use are orphans to the next round.
/// </summary>
internal sealed class ExcessBook
{
    /// <summary>As for any plan, the rest of a table is for updates.</summary>
    private const double UsableShare = 0.9;

    private readonly NetworkView _view;
    private readonly Dictionary<string, int> _usable;
    private readonly Dictionary<string, int> _free;
    private readonly Dictionary<FlowKey, ExcessChange> _changes = [];

    /// <param name="wanted">The most important first. Any other rule is to have none.</param>
    public ExcessBook(NetworkView view, IEnumerable<WantedExcess> wanted)
    {
        _view = view;
        (string Switch, IngressRule Rule)[] held = [.. view.Reports.Values.Where(report => report.IsReachable)
            .SelectMany(report => report.Table!.Ingress.Where(rule => rule.Excess is not null), (report, rule) => (report.Name, rule))];
        _free = view.FreeEntries();
        _usable = _free.ToDictionary(
            room => room.Key, room => room.Value - (int)Math.Ceiling((1 - UsableShare) * view.Network.FindSwitch(room.Key)!.Rules!.Value));
        foreach (var (name, rule) in held)
        {
            _changes[new(name, rule.Destination, rule.Class)] = new(name, rule with { Excess = null }, null, []);
            Take(_usable, Costs(name, rule, view.BurstLabels(name, rule).Keys), sign: -1);
        }

        using var labels = view.FreeLabels().GetEnumerator();
        foreach (var one in wanted)
        {
            if (view.Reports[one.Part.Source].IsReachable && view.RuleOf(one.Part) is { } rule && Lay(one, rule, labels) is { } change)
            {
                _changes[one.Part] = change;
            }
            else
            {
                LeftOut.Add(one.Part);
            }
        }
    }

    public IEnumerable<ExcessChange> Changes => _changes.Where(row => row.Value.Rule != _view.RuleOf(row.Key)).Select(row => row.Value);

    /// <summary>Those that find no room, or a switch out of reach.</summary>
    public List<FlowKey> LeftOut { get; } = [];

    private static bool Fits(Dictionary<string, int> room, Dictionary<string, int> costs) =>
        costs.All(cost => cost.Value <= room.GetValueOrDefault(cost.Key, int.MaxValue));

    private static void Take(Dictionary<string, int> room, Dictionary<string, int> costs, int sign = 1)
    {
        foreach (var (name, entries) in costs.Where(cost => room.ContainsKey(cost.Key)))
        {
            room[name] -= sign * entries;
        }
    }

    private ExcessChange? Lay(WantedExcess wanted, IngressRule held, IEnumerator<uint> freeLabels)
    {
        var name = wanted.Part.Source;
        var split = wanted.BurstRoute.IsEmpty ? null : new SetSplit(new Flow(wanted.Part, 0), wanted.BurstRoute);
        var weights = split is null ? [] : new SplitBuckets(_view.Network).Of(split);
        var labels = _view.BurstLabels(name, held);
        Route[] routes = [.. weights.Select(bucket => bucket.Route).Distinct()], fresh = [.. routes.Except(labels.Keys)];
        foreach (var route in fresh)
        {
            labels[route] = freeLabels.Next();
        }

        var rule = held with { Excess = new(wanted.Meters, _view.Buckets(weights, labels)) };

        // What one rule gives up is not free for another before both are done.
        var (kept, added) = (Costs(name, rule, routes), Costs(name, rule, fresh));
        added[name] -= Math.Min(TableLayout.EntriesPerExcess(rule), TableLayout.EntriesPerExcess(held));
        if (!Fits(_usable, kept) || !Fits(_free, added) || fresh.SelectMany(_view.Hops).Any(hop => !_view.Reports[hop.Switch].IsReachable))
        {
            return null;
        }

        Take(_usable, kept);
        Take(_free, added);
        return new(name, rule, split, [.. fresh.SelectMany(
            _view.Hops, (route, hop) => (new AddRule(hop.Switch, route), new LabelRule(labels[route], hop.OutPort)))]);
    }

    private Dictionary<string, int> Costs(string name, IngressRule rule, IEnumerable<Route> routes) => routes
        .SelectMany(_view.Hops, (_, hop) => (hop.Switch, Entries: TableLayout.EntriesPerLabel))
        .Append((Switch: name, Entries: TableLayout.EntriesPerExcess(rule)))
        .AggregateBy(cost => cost.Switch, 0, (sum, cost) => sum + cost.Entries).ToDictionary();
}
