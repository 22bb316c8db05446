using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// The traffic of sites with a switch that is out of reach. Such a switch goes on forwarding, so its flows cannot be moved.
/// They may not grow, the room that they can take up is set aside, and the round plans with what is left.
/// </summary>
internal sealed class PinnedTraffic
{
    /// <summary>A wire that pinned traffic fills keeps this share of its capacity, since a wire with none counts as failed.</summary>
    private const double Sliver = 1e-9;

    private readonly Dictionary<string, string> _silentSwitchOfSite;
    private readonly ILookup<FlowKey, PlannedFlow> _flows;

    public PinnedTraffic(NetworkView view, TrafficView traffic, Closure closure)
    {
        var (network, sites) = (view.Network, view.Sites);
        _silentSwitchOfSite = network.Sites.SelectMany(site => sites.IngressSwitches(site.Name))
            .Where(name => !view.Reports[name].IsReachable).DistinctBy(name => network.SiteOf(name).Name)
            .ToDictionary(name => network.SiteOf(name).Name);

        var installed = view.FlowsEntering(sites).Where(flow => Pins(flow.Key)).ToDictionary();
        var kept = traffic.ByFlow([.. traffic.Shares.Select(share => share.SendingMbps)]);
        RatesMbps = installed.ToDictionary(
            flow => flow.Key, flow => flow.Value.AreWhole ? kept.GetValueOrDefault(flow.Key) : 0);
        _flows = installed.SelectMany(flow => flow.Value.At(RatesMbps[flow.Key]), (flow, planned) => (flow.Key, planned))
            .ToLookup(row => row.Key, row => row.planned);

        var loads = _flows.SelectMany(flow => flow).LoadsMbps();
        var left = loads.Count == 0 ? network : network.WithCapacities(
            wire => Math.Max(wire.CapacityMbps - loads.GetValueOrDefault(wire.Name), wire.CapacityMbps * Sliver));
        Wires = [.. left.Wires.Select(wire => wire.ToLink())];
        Remaining = closure.Apply(view, left);
    }

    /// <summary>The room that is left for all other traffic while it moves, on closed wires too.</summary>
    public ImmutableArray<Link> Wires { get; }

    /// <summary>The network that all other traffic is planned on.</summary>
    public SiteView Remaining { get; }

    public IReadOnlyDictionary<FlowKey, double> RatesMbps { get; }

    public bool Pins(FlowKey flow) => _silentSwitchOfSite.ContainsKey(flow.Source);

    /// <summary>Puts the pinned flows, and the room set aside for them, back into a plan that was made without them.</summary>
    public Plan AddTo(Plan plan, IEnumerable<Flow> flows)
    {
        List<PlannedFlow> pinned = [.. flows.Where(flow => Pins(flow.Key)).Select(Lift)];
        var loads = pinned.LoadsMbps();
        return plan with
        {
            Links = [.. plan.Links.Select(link =>
                link.CapacityMbps > 0 ? link with { CapacityMbps = link.CapacityMbps + loads.GetValueOrDefault(link.Name) } : link)],
            Flows = plan.Flows.AddRange(pinned),
        };
    }

    private PlannedFlow Lift(Flow flow)
    {
        var tunnels = Remaining.Lift(_flows[flow.Key].SelectMany(planned => planned.Tunnels));
        var rateMbps = tunnels.Sum(tunnel => tunnel.RateMbps);
        return new PlannedFlow(flow with { PeakMbps = null }, rateMbps, tunnels)
            .At(Math.Min(rateMbps, RatesMbps.GetValueOrDefault(flow.Key))) with
        {
            Reason = $"Switch {_silentSwitchOfSite[flow.Source]} is out of reach, so the flow can neither move nor grow.",
        };
    }
}
