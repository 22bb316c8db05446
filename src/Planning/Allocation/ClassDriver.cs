using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Allocates the classes in strict order, each on what the classes above it have left (SWAN 4.2, Figure 6).</summary>
internal sealed class ClassDriver(PathSet paths, IAllocator allocator, double scratch, AllocationRequest request)
{
    // Less than this part of a link is what rounding leaves of a full one.
    private const double Exhausted = 1e-9;

    private readonly ImmutableArray<Link> _links = paths.View.Links;
    private readonly RouteBook _routes = new(paths, request.IsForbidden);

    public Plan Allocate(Effort effort)
    {
        var planned = new PlannedFlow[paths.Flows.Length];
        var usedMbps = new double[_links.Length];
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            var members = Members(trafficClass);
            var allocation = Allocate(members, Available(trafficClass, usedMbps), effort);
            foreach (var member in members)
            {
                planned[member.Flow] = PlannedFlows.Describe(paths, _routes, member, allocation);
            }

            foreach (var (link, loadMbps) in allocation.Problem.Loads(allocation.Rates).Index())
            {
                usedMbps[link] += loadMbps;
            }
        }

        return new(_links, [.. planned]);
    }

    // Figure 6 holds each class to (1 - scratch) by itself, but Theorem 3 needs interactive and elastic to stay there together.
    private double[] Available(TrafficClass trafficClass, double[] usedMbps) =>
    [
        .. _links.Select((link, index) =>
        {
            var keptFreeMbps = trafficClass == TrafficClass.Background ? 0 : scratch * link.CapacityMbps;
            var leftMbps = link.CapacityMbps - keptFreeMbps - usedMbps[index];
            return leftMbps > Exhausted * link.CapacityMbps ? leftMbps : 0;
        }),
    ];

    private List<ClassMember> Members(TrafficClass trafficClass)
    {
        var members = new List<ClassMember>();
        var parts = 0;
        for (var flow = 0; flow < paths.Flows.Length; flow++)
        {
            if (paths.Flows[flow].Class == trafficClass)
            {
                members.Add(new(flow, parts, parts + paths.PartsOf(flow)));
                parts = members[^1].End;
            }
        }

        return members;
    }

    private ClassAllocation Allocate(List<ClassMember> members, double[] capacityMbps, Effort effort)
    {
        var count = members.Count == 0 ? 0 : members[^1].End;
        var (demands, weights, unsplittable) = (new double[count], new double[count], new bool[count]);
        var firstCandidate = new int[count + 1];
        var candidates = new List<int>();
        foreach (var member in members)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            var flow = paths.Flows[member.Flow];
            for (var offset = 0; offset < member.Parts; offset++)
            {
                for (var (path, end) = paths.PathsOf(member.Flow, offset); path < end; path++)
                {
                    if (HasRoom(path, capacityMbps) && _routes.IsAllowed(path, flow.Source))
                    {
                        candidates.Add(path);
                    }
                }

                var part = member.First + offset;
                (demands[part], weights[part]) = (flow.DemandMbps / member.Parts, flow.Weight / member.Parts);
                (unsplittable[part], firstCandidate[part + 1]) = (!flow.Splittable, candidates.Count);
            }
        }

        double[] latencies = [.. _links.Select(link => link.LatencyMs)];
        var problem = new ClassProblem(capacityMbps, latencies, demands, weights, firstCandidate, [.. candidates], paths.Table);
        (int, int)[] equalParts = [.. members.Where(member => member.Parts > 1).Select(member => (member.First, member.End))];
        return ClassAllocation.Solve(allocator, problem, unsplittable, equalParts, effort);
    }

    private bool HasRoom(int path, double[] capacityMbps)
    {
        foreach (var link in paths.Table.LinksOf(path))
        {
            if (capacityMbps[link] == 0)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A flow of the path set, and the run of flows that its parts are in its class's problem.</summary>
internal readonly record struct ClassMember(int Flow, int First, int End)
{
    public int Parts => End - First;
}
