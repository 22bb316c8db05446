using System.Text;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Silo.Api;

/// <summary>Rebuilds what the controller planned on, from the intent, the plan in force and the state of the wires.</summary>
internal static class LiveBaseline
{
    /// <exception cref="RefusedException">The plan does not fit the network as it is now, so a round is about to replace it.</exception>
    public static Baseline Of(OperatorIntent intent, byte[] planFile, ImmutableArray<WireStatus> wires, CancellationToken cancellationToken)
    {
        var (network, policy) = (intent.Network ?? throw Outdated(), intent.Policy);
        var plan = PlanFile.Parse(Encoding.UTF8.GetString(planFile), "the plan in force");
        var view = SiteView.Of(InService(network, plan, wires), Limits(network, plan, intent.Drains));
        var up = view.Links.Where(link => link.CapacityMbps > 0).Select(link => link.Name).ToHashSet();
        if (!plan.Flows.All(planned => network.FindSite(planned.Flow.Source) is not null
            && network.FindSite(planned.Flow.Destination) is not null
            && planned.Tunnels.All(tunnel => tunnel.Route.Links.All(up.Contains))))
        {
            throw Outdated();
        }

        var options = policy.ForPlanning();
        Flow[] flows = [.. plan.Flows.Select(planned => planned.Flow)];
        var paths = new Planner { Threads = 1 }.FindPaths(view, flows, options, cancellationToken);
        return new(paths, options, plan with { Links = view.Links }) { Costs = Costs(network), IsInForce = true };
    }

    private static RefusedException Outdated() =>
        new(Refusal.Unavailable, "The network has changed since the plan in force was made. Try again after the next round.");

    /// <summary>A damped or draining wire stays in service while the controller cannot do without it, which the plan shows.</summary>
    private static Network InService(Network network, Plan plan, ImmutableArray<WireStatus> wires)
    {
        var (elements, working) = (new NetworkElements(network), wires.Where(wire => wire.IsUp).Select(wire => wire.Name).ToHashSet());
        var serving = wires.Where(wire => wire.State == WireState.Up).Select(wire => wire.Name).ToHashSet();
        foreach (var link in plan.Links.Where(link => link.CapacityMbps > 0))
        {
            Wire[] bundle = [.. (elements.Find(link.Name)?.Wires ?? []).Where(wire =>
                working.Contains(wire.Name) && (wire.From == link.From || network.SiteOf(wire.From).Name == link.From))];
            if (link.CapacityMbps >= (1 - 1e-6) * bundle.Sum(wire => wire.CapacityMbps))
            {
                serving.UnionWith(bundle.Select(wire => wire.Name));
            }
        }

        return network.WithCapacities(wire => serving.Contains(wire.Name) ? wire.CapacityMbps : 0);
    }

    /// <summary>A switch of an expanded site that has no link to its site has its host port down.</summary>
    private static SwitchLimits Limits(Network network, Plan plan, ImmutableArray<Drain> drains)
    {
        var links = plan.Links.ToDictionary(link => link.Name);
        var crossed = plan.Flows.SelectMany(planned => planned.Tunnels, (planned, tunnel) => (planned.Flow, tunnel.Route))
            .SelectMany(path => path.Route.Links.Select(name => links[name].To)
                .Where(node => SiteOf(node) != path.Flow.Source && SiteOf(node) != path.Flow.Destination));
        return new()
        {
            Detached = [.. plan.Links.Select(link => link.From).Where(node =>
                SiteOf(node) != node && !links.ContainsKey(Link.NameOf(node, SiteOf(node))))],
            EndsOnly = [.. drains.Where(drain => drain.Kind == DrainKind.Switch).Select(drain => drain.Name)
                .Except(crossed.Distinct().SelectMany(node => network.FindSite(node)?.Switches.Select(device => device.Name) ?? [node]))],
        };

        string SiteOf(string node) => network.FindSwitch(node) is null ? node : network.SiteOf(node).Name;
    }

    /// <summary>As the controller counts entries, but for those that others have installed.</summary>
    private static RuleCosts Costs(Network network) =>
        TableCosts.Of(network, network.Switches.ToDictionary(device => device.Name, _ => TableLayout.FixedEntries));
}
