using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>What a flow between sites may send beyond the rate that a schedule counts it at, and which wires that can load.</summary>
/// <remarks>Where a switch has no rule for the flow's class, its packets take the interactive rule, which matches any DSCP.</remarks>
internal sealed class Overhang(NetworkView view, FlowKey flow, double rateMbps)
{
    public FlowKey Flow => flow;

    /// <summary>The most on each wire. Tables that have never been read may lead anywhere.</summary>
    public Dictionary<string, double> LoadsMbps => field ??= view.Unread is not null
        ? view.Wires.Keys.ToDictionary(wire => wire, _ => rateMbps)
        : Switches.SelectMany(WiresFrom).AggregateBy(wire => wire.Name, 0.0, (sum, _) => sum + PartMbps).ToDictionary();

    private ImmutableArray<string> Switches => view.Network.FindSite(flow.Source) is null ? [] : view.Sites.IngressSwitches(flow.Source);

    private double PartMbps => rateMbps / Switches.Length;

    /// <summary>Whether its packets take the rule of this part of another flow.</summary>
    public bool Rides(FlowKey part) => view.SiteKey(part) == flow with { Class = TrafficClass.Interactive } && LacksRuleAt(part.Source);

    /// <summary>Counts it also on the new tunnels of a part that it rides.</summary>
    public void Follow(ImmutableArray<Tunnel> tunnels)
    {
        foreach (var wire in tunnels.SelectMany(tunnel => tunnel.Route.Links).Distinct())
        {
            LoadsMbps[wire] = LoadsMbps.GetValueOrDefault(wire) + PartMbps;
        }
    }

    private IEnumerable<Wire> WiresFrom(string name) => NetworkView.IngressRules(view.Reports[name])
        .Where(rule => rule.Destination == flow.Destination
            && (rule.Class == flow.Class || (rule.Class == TrafficClass.Interactive && LacksRuleAt(name))))
        .SelectMany(rule => rule.Buckets).SelectMany(bucket => view.Trail(name, bucket)).Distinct();

    private bool LacksRuleAt(string name) => !view.Reports[name].InDoubt.IsEmpty
        || view.Reports[name].Table?.Ingress.Any(rule =>
            (rule.Destination, rule.Class) == (flow.Destination, flow.Class) && !rule.Buckets.Contains(Bucket.Nowhere)) != true;
}
