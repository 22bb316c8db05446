using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Counts the entries that plans take at each node of their links, and compares them with the size of its table.</summary>
internal static class TableCheck
{
    private const double UsableShare = 0.9;

    /// <summary>A table that is too full by its reserved entries alone is a fault only if the plan adds to it.</summary>
    public static IEnumerable<string> OfPlan(Plan plan, LinkTable links, SafetyLimits limits)
    {
        var noun = limits.Costs.CountsSwitches ? "entries" : "tunnels";
        var flows = plan.Flows.Where(planned => !planned.Tunnels.IsEmpty).Select(planned => planned.Flow);
        return from node in Entries(Routes(plan), flows, links, limits)
               let held = node.Value + limits.Costs.Reserved.GetValueOrDefault(node.Key)
               where held > UsableShare * limits.SizeOf(node.Key)
               select $"Node {node.Key} holds {held} {noun}, more than 90% of its {limits.SizeOf(node.Key)} rules.";
    }

    /// <summary>A staged update adds every new tunnel and flow before it removes any old one.</summary>
    public static IEnumerable<string> OfAdditions(Plan old, Plan next, ImmutableArray<Stage> stages, LinkTable links, SafetyLimits limits)
    {
        if (limits.Installed is not { } installed)
        {
            return [];
        }

        var staged = stages.SelectMany(stage => stage.Flows).SelectMany(split => split.Tunnels, (_, tunnel) => tunnel.Route);
        var flows = next.Flows.Where(planned => !planned.Tunnels.IsEmpty).Select(planned => planned.Flow)
            .ExceptBy(old.Flows.Select(planned => planned.Flow.Name), flow => flow.Name);
        return from node in Entries(Routes(next).Concat(staged).Except(Routes(old)), flows, links, limits)
               let peak = node.Value + installed.GetValueOrDefault(node.Key)
               where peak > limits.SizeOf(node.Key)
               select $"With the old and new tunnels together, node {node.Key} holds {peak} entries of {limits.SizeOf(node.Key)}.";
    }

    /// <summary>A round holds all that its two plans list.</summary>
    public static IEnumerable<string> OfBoth(Plan old, Plan next, LinkTable links, SafetyLimits limits)
    {
        var flows = old.Flows.Concat(next.Flows).Where(planned => !planned.Tunnels.IsEmpty).Select(planned => planned.Flow);
        return from node in Entries(Routes(old).Concat(Routes(next)), flows.DistinctBy(flow => flow.Name), links, limits)
               let held = node.Value + limits.Costs.Reserved.GetValueOrDefault(node.Key)
               where held > limits.SizeOf(node.Key)
               select $"With the old and new tunnels together, node {node.Key} holds {held} entries of {limits.SizeOf(node.Key)}.";
    }

    /// <summary>The tunnels that carry traffic during one step must fit, whenever they are added.</summary>
    public static IEnumerable<string> OfStep(IEnumerable<Route> carrying, LinkTable links, SafetyLimits limits) =>
        from node in Entries(carrying, [], links, limits)
        where node.Value > limits.SizeOf(node.Key)
        select $"{node.Value} tunnels carry traffic at node {node.Key}, which has {limits.SizeOf(node.Key)} rules";

    private static IEnumerable<Route> Routes(Plan plan) => plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route);

    private static IEnumerable<KeyValuePair<string, long>> Entries(
        IEnumerable<Route> routes, IEnumerable<Flow> flows, LinkTable links, SafetyLimits limits) =>
        limits is { Rules: null, RulesOf: null }
            ? []
            : routes.Distinct()
                .SelectMany(route => links.NodesOf(route).Select((node, stop) =>
                    (Node: node, Entries: stop == 0 ? limits.Costs.PerTunnelStart : limits.Costs.PerLabel)))
                .Concat(flows.Select(flow => (Node: flow.Source, Entries: limits.Costs.Of(flow.Key))))
                .Where(charge => charge.Entries > 0)
                .AggregateBy(charge => charge.Node, 0L, (sum, charge) => sum + charge.Entries);
}
