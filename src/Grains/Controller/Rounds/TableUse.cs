using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Rules;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>What the switches' tables hold, in the terms that plans are fitted and verified by.</summary>
internal sealed class TableUse
{
    private readonly NetworkView _view;
    private readonly SiteView _sites;
    private readonly Dictionary<FlowKey, IngressParts> _movable;

    public TableUse(NetworkView view, PinnedTraffic pinned)
    {
        (_view, _sites) = (view, pinned.Remaining);
        var flows = view.FlowsEntering(_sites);
        _movable = flows.Where(flow => !pinned.Pins(flow.Key)).ToDictionary();
        Entries = view.Reports.Keys.ToDictionary(name => name, view.EntriesOf);

        var reserved = view.Reports.Values.ToDictionary(report => report.Name, Unplanned);
        InstalledFlow[] stuck = [.. flows.Where(flow => pinned.Pins(flow.Key)).SelectMany(flow => flow.Value.Parts)];
        foreach (var (name, entries) in Count(stuck.SelectMany(RoutesOf), stuck.Select(flow => flow.Key)))
        {
            reserved[name] += entries;
        }

        Costs = TableCosts.Of(view.Network, reserved);
    }

    public RuleCosts Costs { get; }

    /// <summary>By switch, every entry that is taken now.</summary>
    public IReadOnlyDictionary<string, int> Entries { get; }

    /// <summary>The splits that the switches hold for the flows that can move and are whole, at a nominal rate.</summary>
    public IEnumerable<PlannedFlow> Parts => _movable.Values.Where(flow => flow.AreWhole).SelectMany(flow => flow.At(1));

    private HashSet<Route> WireRoutes => field ??= [.. _movable.Values.SelectMany(flow => flow.Parts).SelectMany(RoutesOf)];

    /// <summary>A route or flow that only some of its switches hold counts as new.</summary>
    public InstalledRules Installed() => new(
        Entries,
        WireRoutes.Select(_sites.Lift).OfType<Route>().Distinct().Where(route => _sites.Spread(route).All(WireRoutes.Contains)).ToHashSet(),
        _movable.Where(flow => flow.Value.Parts.Length == flow.Value.Switches).Select(flow => flow.Key).ToHashSet());

    /// <summary>Whether all that the normal routes of a plan between sites add can go in before anything old is removed.</summary>
    public bool HasRoomFor(Plan plan)
    {
        if (_view.Network.Switches.All(device => device.Rules is null))
        {
            return true;
        }

        PlannedFlow[] flows = [.. _sites.Spread(BurstRoutes.Normal(plan, _sites)).Flows.Where(planned => !planned.Tunnels.IsEmpty)];
        var added = Count(
            flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route).Except(WireRoutes),
            flows.Select(planned => planned.Flow.Key).Except(_movable.Values.SelectMany(flow => flow.Parts, (_, part) => part.Key)));
        return !added.Any(at => Entries[at.Key] + at.Value > _view.Network.FindSwitch(at.Key)!.Rules);
    }

    /// <summary>The splits that the tables hold for these flows, between sites, at the rates that the flows may be sending.</summary>
    public IEnumerable<PlannedFlow> Read(IEnumerable<Flow> flows, Dictionary<FlowKey, double> ratesMbps) =>
        from flow in flows
        where _movable.ContainsKey(flow.Key)
        let tunnels = _sites.Lift(_movable[flow.Key].At(ratesMbps.GetValueOrDefault(flow.Key)).SelectMany(part => part.Tunnels))
        where !tunnels.IsEmpty
        select new PlannedFlow(flow, tunnels.Sum(tunnel => tunnel.RateMbps), tunnels);

    private static IEnumerable<Route> RoutesOf(InstalledFlow flow) => flow.Shares.Select(share => share.Route);

    private int PerFlow(string switchName, string destination) => TableCosts.PerFlow(_view.Network, switchName, destination);

    /// <summary>The fixed entries, and those that somebody else has installed. Meters and burst routes make way for a plan.</summary>
    private int Unplanned(SwitchReport report) => report.Table is not { } table
        ? TableLayout.FixedEntries
        : Math.Max(
            TableLayout.FixedEntries,
            table.Entries - (table.Labels.Length * TableLayout.EntriesPerLabel)
                - table.Ingress.Sum(rule => PerFlow(report.Name, rule.Destination) + TableLayout.EntriesPerExcess(rule)));

    private IEnumerable<KeyValuePair<string, int>> Count(IEnumerable<Route> wireRoutes, IEnumerable<FlowKey> switchFlows) => wireRoutes
        .Distinct().SelectMany(route => route.Links, (_, link) => (Switch: _view.Wires[link].To, Entries: TableLayout.EntriesPerLabel))
        .Concat(switchFlows.Select(flow => (Switch: flow.Source, Entries: PerFlow(flow.Source, flow.Destination))))
        .AggregateBy(charge => charge.Switch, 0, (sum, charge) => sum + charge.Entries);
}
