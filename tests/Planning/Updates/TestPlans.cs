using SwanOrleans.Model;

namespace SwanOrleans.Planning.Tests.Updates;

public sealed record PlanChange(Plan From, Plan To);

/// <summary>Plans in few words. A path is written as its nodes, such as <c>"a p q x"</c>.</summary>
public static class TestPlans
{
    public static Route Via(string nodes) => new([.. nodes.Split(' ').Zip(nodes.Split(' ').Skip(1), (from, to) => Link.NameOf(from, to))]);

    public static ImmutableArray<Link> Links(double capacityMbps, params string[] paths) =>
        [.. paths.SelectMany(path => Via(path).Links).Distinct().Select(name => LinkNamed(name, capacityMbps))];

    public static PlannedFlow Elastic(string name, params (string Path, double RateMbps)[] tunnels)
    {
        var (nodes, rateMbps) = (tunnels[0].Path.Split(' '), tunnels.Sum(tunnel => tunnel.RateMbps));
        return new(new Flow(name, nodes[0], nodes[^1], TrafficClass.Elastic, rateMbps), rateMbps, Split(name, tunnels).Tunnels);
    }

    public static FlowSplit Split(string name, params (string Path, double RateMbps)[] tunnels) =>
        new(name, [.. tunnels.Select(tunnel => new Tunnel(Via(tunnel.Path), tunnel.RateMbps))]);

    /// <summary>Each flow goes wholly from its old path to its new one, and both plans list both.</summary>
    public static PlanChange Moving(ImmutableArray<Link> links, params (string Name, double RateMbps, string Old, string New)[] flows) =>
        new(
            new(links, [.. flows.Select(flow => Elastic(flow.Name, (flow.Old, flow.RateMbps), (flow.New, 0)))]),
            new(links, [.. flows.Select(flow => Elastic(flow.Name, (flow.Old, 0), (flow.New, flow.RateMbps)))]));

    public static Plan WithFlows(this Plan plan, Func<Flow, Flow> change) =>
        plan with { Flows = [.. plan.Flows.Select(planned => planned with { Flow = change(planned.Flow) })] };

    public static PlanChange WithFlows(this PlanChange plans, Func<Flow, Flow> change) =>
        new(plans.From.WithFlows(change), plans.To.WithFlows(change));

    public static Plan WithCapacity(this Plan plan, string name, double capacityMbps) =>
        plan with { Links = [.. plan.Links.Select(link => link.Name == name ? link with { CapacityMbps = capacityMbps } : link)] };

    private static Link LinkNamed(string name, double capacityMbps) => new(name, name.Split('>')[0], name.Split('>')[1], capacityMbps, 1);
}
