using System.Runtime.InteropServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Allocates the classes in strict order, each on what the classes above it have left (SWAN 4.2, Figure 6).</summary>
internal sealed class ClassDriver(PathSet paths, IAllocator allocator, double scratch, AllocationRequest request)
{
    // Less than this part of a link is what rounding leaves of a full one.
    private const double Exhausted = 1e-9;

    private readonly ImmutableArray<Link> _links = paths.View.Links;

    public Plan Allocate(Effort effort)
    {
        effort.Cancellation.ThrowIfCancellationRequested();
        var previous = new PreviousTunnels(paths, request.Previous);
        var routes = new RouteBook(previous.Paths, request.IsForbidden);
        var planned = new PlannedFlow[paths.Flows.Length];
        var prices = ImmutableArray.CreateBuilder<PricedLink>();
        var (usedMbps, done) = (new double[_links.Length], 0.0);
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            var members = CollectionsMarshal.AsSpan(Members(trafficClass));
            if (members.IsEmpty)
            {
                continue;
            }

            var share = (double)members.Length / planned.Length;
            var progress = effort.Progress is { } whole ? new ProgressSpan(whole, done, share) : null;
            var problem = new ProblemBuilder(previous, routes, Available(trafficClass, usedMbps)).Build(members, effort.Cancellation);
            problem = problem with { StartPrices = PreviousPrices.Read(request.Previous, trafficClass, paths.Graph) };
            var allocation = Solve(problem, members, effort with { Progress = progress });
            foreach (var member in members)
            {
                planned[member.Flow] = PlannedFlows.Describe(paths, routes, member, allocation);
            }

            PreviousPrices.Write(allocation.Prices, trafficClass, paths.Graph, prices);
            if (trafficClass != TrafficClass.Background)
            {
                allocation.Problem.AddLoads(allocation.Rates, usedMbps);
            }

            progress?.Report(1);
            done += share;
        }

        return new(_links, ImmutableCollectionsMarshal.AsImmutableArray(planned)) { Prices = prices.DrainToImmutable() };
    }

    // Figure 6 holds each class to (1 - scratch) by itself, but Theorem 3 needs interactive and elastic to stay there together.
    private double[] Available(TrafficClass trafficClass, double[] usedMbps)
    {
        var availableMbps = new double[_links.Length];
        for (var link = 0; link < availableMbps.Length; link++)
        {
            var capacityMbps = _links[link].CapacityMbps;
            var keptFreeMbps = trafficClass == TrafficClass.Background ? 0 : scratch * capacityMbps;
            var leftMbps = capacityMbps - keptFreeMbps - usedMbps[link];
            availableMbps[link] = leftMbps > Exhausted * capacityMbps ? leftMbps : 0;
        }

        return availableMbps;
    }

    private List<ClassMember> Members(TrafficClass trafficClass)
    {
        var members = new List<ClassMember>();
        var parts = 0;
        for (var flow = 0; flow < paths.Flows.Length; flow++)
        {
            if (paths.Flows[flow].Class == trafficClass)
            {
                members.Add(new(flow, parts, parts += paths.PartsOf(flow)));
            }
        }

        return members;
    }

    private ClassAllocation Solve(ClassProblem problem, ReadOnlySpan<ClassMember> members, Effort effort)
    {
        var unsplittable = new bool[problem.FlowCount];
        var equalParts = new List<(int, int)>();
        foreach (var member in members)
        {
            if (!paths.Flows[member.Flow].Splittable)
            {
                unsplittable.AsSpan(member.First..member.End).Fill(true);
            }

            if (member.Parts > 1)
            {
                equalParts.Add((member.First, member.End));
            }
        }

        return ClassAllocation.Solve(allocator, problem, unsplittable, [.. equalParts], effort);
    }
}

/// <summary>A flow of the path set, and the run of flows that its parts are in its class's problem.</summary>
internal readonly record struct ClassMember(int Flow, int First, int End)
{
    public int Parts => End - First;
}
