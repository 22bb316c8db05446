using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Tunnels;

/// <summary>Something that a plan puts in the rule tables: a tunnel, which classes share, or a flow's own entries.</summary>
/// <param name="Key">The <see cref="Route"/>, or the flow's name.</param>
/// <param name="Users">The flows that send traffic through a tunnel.</param>
internal sealed record TableItem(object Key, (string Node, int Count)[] Entries, double RateMbps, Flow[] Users)
{
    /// <exception cref="ArgumentException">A tunnel crosses a link that is not listed.</exception>
    public static List<TableItem> Of(Plan plan, Dictionary<string, Link> links, RuleCosts costs)
    {
        Link Named(string name) => links.GetValueOrDefault(name) ?? throw new ArgumentException($"Neither plan lists link {name}.");
        (string, int)[] EntriesOf(Route route) =>
        [
            .. route.Links.Take(1).Select(name => (Named(name).From, costs.PerTunnelStart)),
            .. route.Links.Select(name => (Named(name).To, costs.PerLabel)),
        ];

        var tunnels =
            from planned in plan.Flows
            from tunnel in planned.Tunnels
            group (planned.Flow, tunnel.RateMbps) by tunnel.Route into uses
            let users = uses.Where(use => use.RateMbps > 0).Select(use => use.Flow)
            select new TableItem(uses.Key, EntriesOf(uses.Key), uses.Sum(use => use.RateMbps), [.. users]);
        var flows = plan.Flows.Where(planned => !planned.Tunnels.IsEmpty).Select(planned => planned.Flow)
            .Select(flow => new TableItem(flow.Name, [(flow.Source, costs.Of(flow.Key))], 0, []));
        return [.. tunnels, .. flows];
    }
}
