using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Analysis;

/// <summary>A plan to ask questions about, with what it was made from.</summary>
/// <param name="Plan">Between sites. It lists the flows of <paramref name="Paths"/> in order, and uses only links that are up.</param>
public sealed record Baseline(PathSet Paths, PlanningOptions Options, Plan Plan)
{
    public RuleCosts Costs { get; init; } = new();

    /// <summary>True for a plan that a controller has installed. After a failure it starts from that plan, and not afresh.</summary>
    public bool IsInForce { get; init; }

    internal Network Network => Paths.View.Network;

    /// <summary>
    /// The planner's own answer for this network, to which its answers for other networks can be compared. That is the plan itself,
    /// unless it was hurried, or has since been rounded or topped up.
    /// </summary>
    internal Plan Settle(int threads, CancellationToken cancellationToken) =>
        new Planner { Threads = threads }.Allocate(Paths, Options, new() { Previous = Plan, Costs = Costs }, cancellationToken);

    /// <summary>The same flows planned on the same sites and wires, with other capacities.</summary>
    /// <param name="start">Null to find paths and rates from nothing.</param>
    internal Baseline On(Network changed, Plan? start, int threads, CancellationToken cancellationToken)
    {
        var (planner, view) = (new Planner { Threads = threads }, SiteView.Of(changed, Paths.View.Limits));
        var paths = planner.FindPaths(view, Paths.Flows, Options, start is null ? null : Paths, cancellationToken);
        var plan = planner.Allocate(paths, Options, new() { Previous = start, Costs = Costs }, cancellationToken);
        return this with { Paths = paths, Plan = plan };
    }

    /// <summary>A flow from an expanded site needs a path from each of its switches.</summary>
    internal bool HasPath(int flow) =>
        Enumerable.Range(0, Paths.PartsOf(flow)).All(part => Paths.PathsOf(flow, part) is var (first, end) && first < end);
}
