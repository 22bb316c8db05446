using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Rules;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning;

/// <summary>
/// Makes plans, in two calls so that each can be timed. Both compute on the calling thread, for seconds on a large network.
/// The same input gives the same plan, whatever the number of threads.
/// </summary>
public sealed class Planner
{
    /// <summary>The most threads that one call uses.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told, from any thread, the fraction of pairs whose paths have been found.</summary>
    public IProgress<double>? PathProgress { get; init; }

    internal Func<PlanningOptions, IAllocator> CreateAllocator { get; init; } = Allocators.Create;

    /// <exception cref="ArgumentException">An option is out of range, or a flow does not fit the network.</exception>
    public PathSet FindPaths(SiteView view, IReadOnlyList<Flow> flows, PlanningOptions options, CancellationToken cancellationToken)
    {
        Require(options.Validate(), nameof(options));
        Require([.. flows.Select(flow => FaultOf(flow, view.Network)).OfType<string>()], nameof(flows));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellationToken };
        return PathSet.Find(view, [.. flows], options.Paths, parallel, PathProgress);
    }

    /// <summary>
    /// A plan that fits the rule tables, and lists every flow, in order, with the tunnels that it uses. One at rate 0 keeps its
    /// shortest, idle, if there is room.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="Solving.SolverException">No back end could solve a linear program.</exception>
    public Plan Allocate(PathSet paths, PlanningOptions options, CancellationToken cancellationToken) =>
        Allocate(paths, options, new(), cancellationToken);

    /// <inheritdoc cref="Allocate(PathSet, PlanningOptions, CancellationToken)"/>
    public Plan Allocate(PathSet paths, PlanningOptions options, AllocationRequest request, CancellationToken cancellationToken)
    {
        Require(options.Validate(), nameof(options));
        var allocator = CreateAllocator(options);
        return new RuleFitter(paths, options, request, Unfitted, cancellationToken).Allocate();

        Plan Unfitted(PathSet offered, AllocationRequest asked) => new ClassDriver(offered, allocator, options.Scratch, asked)
            .Allocate(new Effort { Threads = Threads, Hurry = asked.Hurry, Progress = asked.Progress, Cancellation = cancellationToken });
    }

    private static string? FaultOf(Flow flow, Network network) =>
        network.FindSite(flow.Source) is null ? $"Flow {flow.Name} starts at {flow.Source}, which is no site."
        : network.FindSite(flow.Destination) is null ? $"Flow {flow.Name} ends at {flow.Destination}, which is no site."
        : flow.Source == flow.Destination ? $"Flow {flow.Name} starts and ends at {flow.Source}."
        : flow.DemandMbps is not (>= 0 and < double.PositiveInfinity)
            ? $"Flow {flow.Name} asks for {flow.DemandMbps} Mbps; a demand must be finite and not negative."
        : flow.Weight is not (> 0 and < double.PositiveInfinity)
            ? $"Flow {flow.Name} has weight {flow.Weight}; a weight must be finite and above 0."
        : null;

    private static void Require(ImmutableArray<string> faults, string parameter)
    {
        if (!faults.IsEmpty)
        {
            throw new ArgumentException(string.Join(' ', faults), parameter);
        }
    }
}
