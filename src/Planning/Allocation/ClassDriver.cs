using System.Runtime.InteropServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Allocates the classes in strict order, each on what the classes above it have left (SWAN 4.2, Figure 6).</summary>
internal sealed class ClassDriver(PathSet paths, IAllocator allocator, PlanningOptions options, AllocationRequest request)
{
    // Less than this part of a link is what rounding leaves of a full one.
    internal const double Exhausted = 1e-9;

    // Routing a class for bursts takes far longer than finding its rates.
    private const double ProgressOfRates = 0.1;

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
            var availableMbps = Available(trafficClass, usedMbps, planned);
            var problem = new ProblemBuilder(previous, routes, availableMbps).Build(members, effort.Cancellation);
            problem = problem with { StartPrices = PreviousPrices.Read(request.Previous, trafficClass, paths.Graph) };
            var bursts = options.Bursts is not null && HasPeaks(trafficClass) ? options.Bursts : null;
            var allocation = Solve(problem, members, Within(progress, 0, bursts is null ? 1 : ProgressOfRates));
            if (bursts is { } together)
            {
                var builder = new BurstProblemBuilder(previous, allocation.On(problem));
                var routing = BurstRouting.Find(
                    builder.Build(members, usedMbps, planned.OfType<PlannedFlow>(), together),
                    options.BurstPenalty,
                    Within(progress, ProgressOfRates, 1 - ProgressOfRates));
                allocation = builder.Apply(routing);
            }

            foreach (var member in members)
            {
                var described = PlannedFlows.Describe(paths, routes, member, allocation);
                planned[member.Flow] = bursts is null ? described : Excesses.WithBurstRoute(described);
            }

            PreviousPrices.Write(allocation.Prices, trafficClass, paths.Graph, prices);
            if (trafficClass != TrafficClass.Background)
            {
                allocation.Problem.AddLoads(allocation.Rates, usedMbps);
            }

            progress?.Report(1);
            done += share;
        }

        var plan = new Plan(_links, ImmutableCollectionsMarshal.AsImmutableArray(planned)) { Prices = prices.DrainToImmutable() };
        return options.Bursts is null ? plan : plan with { Bursts = PeakLoads.Of(plan, options.Bursts.Value) };

        Effort Within(ProgressSpan? progress, double start, double length) =>
            effort with { Progress = progress is null ? null : new ProgressSpan(progress, start, length) };
    }

    private bool HasPeaks(TrafficClass trafficClass) => paths.Flows.Any(flow => flow.Class == trafficClass && flow.PeakMbps is not null);

    // Figure 6 holds each class to (1 - scratch) by itself, but Theorem 3 needs interactive and elastic to stay there together.
    private double[] Available(TrafficClass trafficClass, double[] usedMbps, PlannedFlow?[] planned)
    {
        var headroomMbps = trafficClass == TrafficClass.Elastic
            ? BurstHeadroom.Of(new(_links, [.. planned.OfType<PlannedFlow>()]), options.Bursts)
            : null;
        var availableMbps = new double[_links.Length];
        for (var link = 0; link < availableMbps.Length; link++)
        {
            var capacityMbps = _links[link].CapacityMbps;
            var keptFreeMbps = trafficClass == TrafficClass.Background ? 0 : options.Scratch * capacityMbps;
            keptFreeMbps += headroomMbps?.GetValueOrDefault(_links[link].Name) ?? 0;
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
        double[]? marginMbps = null;
        foreach (var member in members)
        {
            var flow = paths.Flows[member.Flow];
            if (!flow.Splittable)
            {
                unsplittable.AsSpan(member.First..member.End).Fill(true);
            }

            if (flow is { Class: TrafficClass.Interactive, MarginMbps: > 0 })
            {
                (marginMbps ??= new double[problem.FlowCount]).AsSpan(member.First..member.End).Fill(flow.MarginMbps / member.Parts);
            }

            if (member.Parts > 1)
            {
                equalParts.Add((member.First, member.End));
            }
        }

        return marginMbps is null ? Run(problem) : Margins.Allocate(problem, marginMbps, Run);

        ClassAllocation Run(ClassProblem next) => ClassAllocation.Solve(allocator, next, unsplittable, [.. equalParts], effort);
    }
}

/// <summary>A flow of the path set, and the run of flows that its parts are in its class's problem.</summary>
internal readonly record struct ClassMember(int Flow, int First, int End)
{
    public int Parts => End - First;
}
