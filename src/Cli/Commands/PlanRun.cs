using System.Diagnostics;
using SwanOrleans.Cli.Output;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Cli.Commands;

/// <summary>One timed run of the planner. From its creation it warms the planner up on another thread, while files are read.</summary>
internal sealed class PlanRun : IDisposable
{
    private static readonly TimeSpan LongestBudget = TimeSpan.FromDays(30);

    private readonly Terminal _terminal;
    private readonly PlanningOptions _options;
    private readonly CancellationTokenSource _ended = new();
    private readonly Task _warmUp;

    public PlanRun(Terminal terminal, PlanningOptions options)
    {
        (_terminal, _options) = (terminal, options);
        _warmUp = Planner.WarmUp(options, _ended.Token);
    }

    /// <param name="budget">How long the allocation may take, or null for as long as it needs.</param>
    public Plan Make(SiteView sites, ImmutableArray<Flow> flows, Plan? previous, TimeSpan? budget)
    {
        using var progress = new ProgressLines(_terminal, TimeProvider.System);
        var planner = new Planner { PathProgress = progress.Of("Finding paths") };
        var clock = Stopwatch.StartNew();
        var paths = planner.FindPaths(sites, flows, _options, CancellationToken.None);

        // Reading and searching leave much garbage. Collected now, and counted with the paths, its memory serves the allocator.
        GC.Collect();
        var pathsSeconds = clock.Elapsed.TotalSeconds;

        clock.Restart();
        using var hurry = new CancellationTokenSource(budget < LongestBudget ? budget.Value : Timeout.InfiniteTimeSpan);
        var request = new AllocationRequest { Previous = previous, Hurry = hurry.Token, Progress = progress.Of("Allocating") };
        var plan = planner.Allocate(paths, _options, request, CancellationToken.None);
        var timing = new PlanTiming(pathsSeconds, clock.Elapsed.TotalSeconds);
        if (plan.Fingerprint is null && hurry.IsCancellationRequested)
        {
            progress.Dispose();
            _terminal.Warn("the budget ran out, so the plan is feasible but may be less fair; give it to --from to improve on it");
        }

        return plan with { Timing = timing };
    }

    /// <summary>Waits for the warm-up, since a process must not end while a native solver runs.</summary>
    public void Dispose()
    {
        _ended.Cancel();
        Task.WaitAny(_warmUp);
        _ended.Dispose();
    }
}
