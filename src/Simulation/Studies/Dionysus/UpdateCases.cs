using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>The updates of Dionysus 9.1 and 9.3. As there, each plan is made afresh and leaves the scratch capacity to no class.</summary>
internal sealed class UpdateCases(Scenario scenario, Forwarding forwarding, CancellationToken cancellationToken)
{
    /// <summary>The flows that the paper routes by WCMP.</summary>
    public const int Elephants = 1500;

    /// <summary>How far demands move, as the deviation of a logarithm, where the scenario has only one interval.</summary>
    public const double Drift = 0.1;

    private readonly Planner _planner = new() { Threads = 1 };
    private readonly PlanningOptions _options = scenario.Planning with { Scratch = 0, Bursts = null };
    private PathSet? _paths;

    /// <summary>The plans of two intervals in a row. The trials are spread evenly over the series.</summary>
    public PlanChange Interval(int trial, int trials, Random random)
    {
        var intervals = scenario.Intervals;
        var at = (int)((trial + 0.5) * (intervals.Length - 1) / trials);
        var (before, after) = intervals.Length > 1
            ? (FlowsAt(at), FlowsAt(at + 1))
            : (RandomDraws.Vary(FlowsAt(0), random, Drift), RandomDraws.Vary(FlowsAt(0), random, Drift));
        return new(Allocate(scenario.Network, before), Allocate(scenario.Network, after));
    }

    /// <summary>A loaded link fails both ways, and the plan is made again. Null if no link between sites carries traffic.</summary>
    public PlanChange? Failure(Plan plan, Random random)
    {
        var (network, loadsMbps) = (scenario.Network, plan.Flows.LoadsMbps());
        string SiteOf(string node) => network.SiteOfNode(node).Name;
        var loaded = plan.Links.Where(link => loadsMbps.ContainsKey(link.Name) && SiteOf(link.From) != SiteOf(link.To)).ToList();
        if (loaded.Count == 0)
        {
            return null;
        }

        // A link of a plan may stand for many wires, so all those between its two sites fail.
        var cut = loaded[random.Next(loaded.Count)];
        HashSet<string> ends = [SiteOf(cut.From), SiteOf(cut.To)];
        bool IsCut(string from, string to) => ends.SetEquals([SiteOf(from), SiteOf(to)]);
        var failed = network.WithCapacities(wire => IsCut(wire.From, wire.To) ? 0 : wire.CapacityMbps);
        var to = Allocate(failed, [.. plan.Flows.Select(planned => planned.Flow)]);
        var gone = plan.Links.Select(link => link with { CapacityMbps = 0 });
        ImmutableArray<Link> links = [.. to.Links.UnionBy(gone, link => link.Name)];
        return new(Rescaled(plan with { Links = links }), to with { Links = links });
    }

    /// <summary>Each ingress moves the traffic of its broken tunnels to the others in proportion, if any of them has a share.</summary>
    public static Plan Rescaled(Plan plan)
    {
        var dead = plan.Links.Where(link => link.CapacityMbps == 0).Select(link => link.Name).ToHashSet();
        double LiveMbps(Tunnel tunnel) => dead.Overlaps(tunnel.Route.Links) ? 0 : tunnel.RateMbps;
        return new(plan.Links, [.. plan.Flows.Select(planned => planned.Tunnels.Sum(LiveMbps) is > 0 and var liveMbps
            ? planned with { Tunnels = [.. planned.Tunnels.Select(t => t with { RateMbps = LiveMbps(t) * (planned.RateMbps / liveMbps) })] }
            : planned)]);
    }

    private ImmutableArray<Flow> FlowsAt(int interval)
    {
        var flows = Flow.Aggregate(scenario.Intervals[interval].Demands);
        return forwarding == Forwarding.Wcmp && flows.Length > Elephants
            ? [.. flows.OrderByDescending(flow => flow.DemandMbps).Take(Elephants)]
            : flows;
    }

    private Plan Allocate(Network network, ImmutableArray<Flow> flows)
    {
        var usable = SiteView.Of(network.WithCapacities(wire => wire.CapacityMbps * (1 - scenario.Planning.Scratch)));
        var downhill = forwarding == Forwarding.Wcmp ? new Downhill(usable.Links) : null;
        var request = new AllocationRequest { IsForbidden = downhill is null ? null : route => !downhill.Allows(route) };
        _paths = _planner.FindPaths(usable, flows, _options, _paths, cancellationToken);
        return new(SiteView.Of(network).Links, _planner.Allocate(_paths, _options, request, cancellationToken).Flows);
    }
}
