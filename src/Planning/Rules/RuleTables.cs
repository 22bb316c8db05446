using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Rules;

/// <summary>Entries taken from one budget of <see cref="RuleTables"/>.</summary>
internal readonly record struct Charge(int Budget, int Entries);

/// <summary>
/// The room at each node, and what routes and flows take of it. A node has two budgets: one for the plan, which leaves a tenth of
/// the table free (SWAN 4.2), and one for what the plan adds to the entries that are installed.
/// </summary>
internal sealed class RuleTables
{
    private readonly SiteView _view;
    private readonly RuleCosts _costs;
    private readonly InstalledRules? _installed;
    private readonly Dictionary<string, int> _links;
    private readonly string[][] _switches;
    private readonly (string Switch, int Size)[] _tightest;

    public RuleTables(PathSet paths, int? rules, RuleCosts costs, InstalledRules? installed)
    {
        var view = paths.View;
        (_view, Graph, _costs, _installed) = (view, paths.Graph, costs, installed);
        _links = view.Links.Index().ToDictionary(link => link.Item.Name, link => link.Index);
        (_switches, _tightest) = ([.. Enumerable.Repeat<string[]>([], Graph.NodeCount)], new (string, int)[2 * Graph.NodeCount]);
        Room = [.. Enumerable.Repeat(int.MaxValue, _tightest.Length)];
        for (var node = 0; node < Graph.NodeCount; node++)
        {
            var switches = costs.CountsSwitches && !Graph.IsTransit(node) ? [] : view.SwitchesOf(Graph.NameOf(node));
            _switches[node] = [.. switches];
            foreach (var device in switches)
            {
                if ((rules ?? view.Network.FindSwitch(device)!.Rules) is { } size)
                {
                    Tighten(PlanBudgetOf(node), device, size, (int)(size * 9L / 10) - costs.Reserved.GetValueOrDefault(device));
                    Tighten(AddedBudgetOf(node), device, size, size - installed?.Entries.GetValueOrDefault(device) ?? int.MaxValue);
                }
            }
        }
    }

    public PathGraph Graph { get; }

    /// <summary>The entries of each budget. Those of node n are 2n and 2n + 1.</summary>
    public int[] Room { get; }

    public int PerLabel => _costs.PerLabel;

    public IEnumerable<Route> InstalledRoutes => _installed?.Routes ?? Enumerable.Empty<Route>();

    public static int NodeOf(int budget) => budget / 2;

    public static int PlanBudgetOf(int node) => 2 * node;

    public static int AddedBudgetOf(int node) => (2 * node) + 1;

    public static bool AreLimited(Network network, PlanningOptions options) =>
        options.Rules is not null || network.Switches.Any(device => device.Rules is not null);

    /// <summary>The switch that has least room in a budget.</summary>
    public string SwitchOf(int budget) => _tightest[budget].Switch;

    /// <summary>The node at which a route's traffic enters.</summary>
    public int EntryOf(Route route) => Graph.From[LinksOf(route)[0]];

    /// <summary>Whether every link of a route is in the view and works.</summary>
    public bool IsLive(Route route) =>
        !route.Links.IsEmpty && route.Links.All(name => _links.TryGetValue(name, out var link) && _view.Links[link].CapacityMbps > 0);

    /// <summary>A route's links by number, without the join by which it leaves an expanded site's node.</summary>
    public int[] LinksOf(Route route)
    {
        int[] links = [.. route.Links.Select(name => _links[name])];
        return Graph.IsTransit(Graph.From[links[0]]) ? links : links[1..];
    }

    /// <summary>The inverse of <see cref="LinksOf"/>.</summary>
    public Route RouteOf(string sourceSite, int[] links)
    {
        var start = _view.Links[links[0]].From;
        string[] join = start == sourceSite ? [] : [Link.NameOf(sourceSite, start)];
        return new([.. join, .. links.Select(link => _view.Links[link].Name)]);
    }

    public Charge[] ChargesOf(Route route)
    {
        int[] nodes = [Graph.From[_links[route.Links[0]]], .. route.Links.Select(name => Graph.To[_links[name]])];
        nodes = Array.FindAll(nodes, node => _switches[node].Length > 0);

        // The tunnels between switches that carry a route fall evenly on the switches of each node.
        var copies = _costs.CountsSwitches && nodes.Any(node => _switches[node].Length > 1) ? _view.Spread(route).Length : 0;
        var isNew = _installed?.Routes.Contains(route) == false;
        return [.. nodes.SelectMany((node, stop) =>
            At(node, (stop == 0 ? _costs.PerTunnelStart : _costs.PerLabel) * Math.Max(1, copies / _switches[node].Length), isNew))];
    }

    /// <summary>Where the switches of a node differ, a flow counts as on the one where it takes most.</summary>
    public Charge[] ChargesOf(Flow flow, IEnumerable<int> entryNodes) => [.. entryNodes.SelectMany(node => At(
        node,
        _switches[node].DefaultIfEmpty(flow.Source).Max(name => _costs.Of(flow.Key with { Source = name })),
        _installed?.Flows.Contains(flow.Key) == false))];

    public string Describe(int budget) => $"The rule table of {_tightest[budget].Switch} (size {_tightest[budget].Size}) is full"
        + (budget % 2 == 0 ? "" : " until old tunnels are removed");

    private static Charge[] At(int node, int entries, bool isNew) =>
        entries == 0 ? []
        : isNew ? [new(PlanBudgetOf(node), entries), new(AddedBudgetOf(node), entries)]
        : [new(PlanBudgetOf(node), entries)];

    private void Tighten(int budget, string device, int size, int room)
    {
        if (room < Room[budget])
        {
            (Room[budget], _tightest[budget]) = (Math.Max(0, room), (device, size));
        }
    }
}
