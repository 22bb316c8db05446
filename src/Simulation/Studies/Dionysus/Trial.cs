using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>What an update is run in.</summary>
/// <param name="SlackPercent">Null where tables have no limit.</param>
internal sealed record Setting(Timing Timing, bool IsFailure = false, int? SlackPercent = null);

/// <summary>One scheduler's run. Where the staged method finds no update, it counts as a deadlock and has no figures.</summary>
/// <param name="Megabytes">Oversubscribed after a failure, and otherwise withheld to break deadlocks.</param>
internal readonly record struct Result(double Ms, bool IsDeadlocked, double Megabytes)
{
    public bool IsRefused => double.IsNaN(Ms);
}

/// <summary>One interval's update, and one failure, by each scheduler in each setting.</summary>
internal sealed class Trial
{
    public static readonly Timing[] Timings = [Timing.Normal, Timing.StragglingOperations, Timing.StragglingSwitches];

    public static readonly int[] SlackPercents = [2, 6, 10];

    public Dictionary<Setting, Dictionary<Scheduler, Result>> Results { get; } = [];

    /// <summary>Of the staged update with no limit on rules.</summary>
    public int Steps { get; private set; }

    /// <summary>The paper gives only the WAN's.</summary>
    public static double RoundTripMs(Forwarding forwarding) => forwarding == Forwarding.Wcmp ? 1 : 50;

    public static Trial Run(Scenario scenario, Forwarding forwarding, int index, int trials, Random random, CancellationToken cancellation)
    {
        var (trial, cases, vacant) = (new Trial(), new UpdateCases(scenario, forwarding, cancellation), scenario.Planning.Scratch);
        var plans = cases.Interval(index, trials, random);
        var (held, seed) = (PlanChange.Held(plans.From, plans.To), random.Next());
        string[] switches = [.. plans.From.Links.SelectMany(link => (string[])[link.From, link.To]).Distinct()];

        // The plans have left the scratch capacity, so no class may exceed a link. SWAN's Theorem 2 bounds the steps.
        var options = new UpdateOptions { Scratch = 0, Steps = (int)Math.Ceiling(1 / vacant) - 1, Forwarding = forwarding };
        var contest = new Contest(held, options, cancellation);
        trial.Steps = contest.Steps;
        foreach (var timing in Timings)
        {
            Enter(contest, new(timing), timing == Timing.StragglingOperations ? Enum.GetValues<Scheduler>() : Schedulers.Timed);
        }

        if (forwarding == Forwarding.Tunnels && cases.Failure(plans.From, random) is { } failure)
        {
            var recovery = new Contest(failure, options, cancellation);
            Array.ForEach(Timings, timing => Enter(recovery, new(timing, IsFailure: true), Schedulers.Timed));
            foreach (var slack in SlackPercents)
            {
                var tight = new Contest(held, options, cancellation) { Room = RuleRoom.Of(held, slack), Vacant = vacant };
                Enter(tight, new(Timing.StragglingOperations, SlackPercent: slack), Schedulers.Safe);
            }
        }

        return trial;

        void Enter(Contest entered, Setting setting, Scheduler[] schedulers)
        {
            var clock = setting.Timing.Clock(RoundTripMs(forwarding), seed, switches);
            trial.Results[setting] = schedulers.ToDictionary(scheduler => scheduler, scheduler => entered.Run(scheduler, clock) is { } run
                ? new Result(run.EndMs, run.ChangesRates, setting.IsFailure ? run.OversubscribedMegabytes() : run.WithheldMegabytes())
                : new(double.NaN, IsDeadlocked: true, double.NaN));
        }
    }
}
