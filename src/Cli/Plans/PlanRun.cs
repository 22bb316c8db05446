using System.Diagnostics;
using SwanOrleans.Cli.Output;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Plans;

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
    /// <returns>Null if the verifier refuses the plan, and has said why.</returns>
    public Baseline? Make(SiteView sites, ImmutableArray<Flow> flows, Plan? previous = null, TimeSpan? budget = null)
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
        progress.Dispose();
        if (plan.Fingerprint is null && hurry.IsCancellationRequested)
        {
            _terminal.Warn("the budget ran out, so the plan is feasible but may be less fair; give it to --from to improve on it");
        }

        var limits = new SafetyLimits { Scratch = _options.Scratch, Rules = _options.Rules, RulesOf = sites.RulesOf };
        return _terminal.Passes(PlanVerifier.Check(plan, limits), "plan") ? new(paths, _options, plan with { Timing = timing }) : null;
    }

    /// <param name="trials">The most upgrades to try.</param>
    public Explanation Explain(Baseline baseline, int trials)
    {
        using var progress = new ProgressLines(_terminal, TimeProvider.System);
        return new Explainer { Progress = progress.Of("Trying upgrades") }.Explain(baseline, trials, CancellationToken.None);
    }

    /// <param name="names">What is to fail in turn. With none, everything.</param>
    public WhatIfReport Fail(Baseline baseline, string[] names)
    {
        using var progress = new ProgressLines(_terminal, TimeProvider.System);
        return new WhatIf { Progress = progress.Of("Trying failures") }.Run(baseline, names, CancellationToken.None);
    }

    /// <summary>Waits for the warm-up, since a process must not end while a native solver runs.</summary>
    public void Dispose()
    {
        _ended.Cancel();
        Task.WaitAny(_warmUp);
        _ended.Dispose();
    }
}
