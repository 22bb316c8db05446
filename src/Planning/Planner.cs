using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Rules;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Stability;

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

    /// <summary>
    /// Plans a tiny network on a thread of its own, so that the first real plan does not wait for the compiler. Nobody need await it.
    /// </summary>
    public static Task WarmUp(PlanningOptions options, CancellationToken cancellationToken) => Task.Factory.StartNew(
        () => Rehearsal.Run(new Planner(), options with { Paths = 4, Alpha = 2, UnitMbps = null }, cancellationToken),
        cancellationToken,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <exception cref="ArgumentException">An option is out of range, or a flow does not fit the network.</exception>
    public PathSet FindPaths(SiteView view, IReadOnlyList<Flow> flows, PlanningOptions options, CancellationToken cancellationToken) =>
        FindPaths(view, flows, options, null, cancellationToken);

    /// <inheritdoc cref="FindPaths(SiteView, IReadOnlyList{Flow}, PlanningOptions, CancellationToken)"/>
    /// <param name="previous">The paths of an earlier round. Only the pairs that are new, or that a change touches, are searched.</param>
    public PathSet FindPaths(
        SiteView view, IReadOnlyList<Flow> flows, PlanningOptions options, PathSet? previous, CancellationToken cancellationToken)
    {
        Require(options.Validate(), nameof(options));
        Require([.. flows.Select(flow => FaultOf(flow, view.Network)).OfType<string>()], nameof(flows));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellationToken };
        return PathSet.Find(view, [.. flows], options.Paths, previous, parallel, PathProgress);
    }

    /// <summary>
    /// A plan that fits the rule tables, and lists every flow, in order, with the tunnels that it uses. One at rate 0 keeps its
    /// shortest, idle, if there is room. With <see cref="PlanningOptions.Bursts"/>, a tunnel at rate 0 may be there for bursts alone.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="Solving.SolverException">No back end could solve a linear program.</exception>
    public Plan Allocate(PathSet paths, PlanningOptions options, CancellationToken cancellationToken) =>
        Allocate(paths, options, new(), cancellationToken);

    /// <inheritdoc cref="Allocate(PathSet, PlanningOptions, CancellationToken)"/>
    public Plan Allocate(PathSet paths, PlanningOptions options, AllocationRequest request, CancellationToken cancellationToken)
    {
        Require(options.Validate(), nameof(options));
        cancellationToken.ThrowIfCancellationRequested();
        var progress = request.Progress is { } whole ? new ProgressSpan(whole, 0, 1) : null;
        var fingerprint = new Fingerprint(paths, options, request);
        var fitter = new RuleFitter(paths, options, request with { Progress = progress }, Unfitted, cancellationToken);
        var plan = fingerprint.Standing() ?? fingerprint.Mark(fitter.Allocate());
        progress?.Report(1);
        return plan;

        Plan Unfitted(PathSet offered, AllocationRequest asked) =>
            new ClassDriver(offered, CreateAllocator(options), options, asked)
                .Allocate(new() { Threads = Threads, Hurry = asked.Hurry, Progress = asked.Progress, Cancellation = cancellationToken });
    }

    private static string? FaultOf(Flow flow, Network network) =>
        network.FindSite(flow.Source) is null ? $"Flow {flow.Name} starts at {flow.Source}, which is no site."
        : network.FindSite(flow.Destination) is null ? $"Flow {flow.Name} ends at {flow.Destination}, which is no site."
        : flow.Source == flow.Destination ? $"Flow {flow.Name} starts and ends at {flow.Source}."
        : flow.DemandMbps is not (>= 0 and < double.PositiveInfinity)
            ? $"Flow {flow.Name} asks for {flow.DemandMbps} Mbps; a demand must be finite and not negative."
        : flow.Weight is not (> 0 and < double.PositiveInfinity)
            ? $"Flow {flow.Name} has weight {flow.Weight}; a weight must be finite and above 0."
        : flow.PeakMbps is { } peak && !(peak >= flow.DemandMbps && double.IsFinite(peak))
            ? $"Flow {flow.Name} has a peak of {peak} Mbps; a peak must be finite and at least the demand of {flow.DemandMbps} Mbps."
        : flow.MarginMbps is not (>= 0 and < double.PositiveInfinity)
            ? $"Flow {flow.Name} has a margin of {flow.MarginMbps} Mbps; a margin must be finite and not negative."
        : null;

    private static void Require(ImmutableArray<string> faults, string parameter)
    {
        if (!faults.IsEmpty)
        {
            throw new ArgumentException(string.Join(' ', faults), parameter);
        }
    }
}
