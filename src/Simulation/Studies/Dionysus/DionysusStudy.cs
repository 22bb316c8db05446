using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>Dionysus 9. As in the paper, failures and tight tables are studied with tunnels only.</summary>
internal sealed class DionysusStudy(Forwarding forwarding) : IStudy
{
    private const int UsualTrials = 8;

    // Nearly every flow of a fat-tree moves, and the staged method takes seconds to find its many steps.
    private const int UsualWcmpTrials = 4;

    // Rounding a split over 15 tunnels to 256 parts can add almost this much to one of them.
    private const double LeastScratch = 0.06;

    public string Name => IsWcmp ? "dionysus-wcmp" : "dionysus";

    private bool IsWcmp => forwarding == Forwarding.Wcmp;

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        if (scenario.Planning.Scratch < LeastScratch)
        {
            throw new ScenarioException(
                $"The study {Name} needs room to move traffic in: give --scratch of {LeastScratch} or more. The paper has 0.1.");
        }

        var asked = scenario.Trials ?? (IsWcmp ? UsualWcmpTrials : UsualTrials);
        var count = scenario.Intervals.Length > 1 ? Math.Min(asked, scenario.Intervals.Length - 1) : asked;
        Trial Measure(int index, Random random) => Trial.Run(scenario, forwarding, index, count, random, cancellationToken);
        var trials = new Stint(scenario.Threads, progress, 0, 1).MapSeeded(count, scenario.Seed, Measure);
        var results = new TrialResults(trials);
        if (results.Ms(new(Timing.Normal), Scheduler.OneShot, 100) is not > 0)
        {
            throw new ScenarioException(results.Refused(new(Timing.Normal)) > 0
                ? "The staged method found no update to compare. Raise --scratch, or let the flows be split."
                : "No flow changes its path, so there is no update to time. Raise the demands with --scale until links fill.");
        }

        var findings = new DionysusFindings(results, Name, IsWcmp);
        ImmutableArray<Study> studies = IsWcmp
            ? [findings.UpdateTime(), findings.Deadlocks()]
            : [findings.UpdateTime(), findings.Failures(), findings.Deadlocks(), findings.TightTables()];
        return new("Dynamic scheduling of updates", findings.Answer(), studies) { Notes = [.. Notes(scenario, trials, results)] };
    }

    private IEnumerable<string> Notes(Scenario scenario, Trial[] trials, TrialResults results)
    {
        yield return scenario.Intervals.Length > 1
            ? $"{trials.Length} updates between consecutive intervals are spread evenly over the series; Dionysus has 288 of a real day."
            : $"There is one interval of demands, so each of the {trials.Length} updates is between two random variations of it, "
                + $"by about {UpdateCases.Drift * 100:0}% a flow; Dionysus has 288 updates of a real day.";
        yield return "Percentiles are by nearest rank, so the 99th of fewer than 100 updates is the worst.";
        yield return $"As in Dionysus, each plan is made afresh and leaves {scenario.Planning.Scratch * 100:0.#}% of every link free. "
            + "The controller starts from its last plan, and moves less.";
        var steps = trials.CountBy(trial => trial.Steps).Where(count => count.Key > 0).OrderBy(count => count.Key);
        yield return $"The steps that staged takes: {string.Join(", ", steps.Select(count => $"{count.Key} in {count.Value}"))} updates.";
        yield return $"A round trip takes {Trial.RoundTripMs(forwarding)} ms, and a switch inserts a rule in 3.3 ms and modifies one in "
            + "11 ms. A log-normal factor, ten at its 99th percentile, stands in for the paper's measured stragglers.";
        yield return "Flows are held at the lower of their two rates. Update times include adding and removing rules, but not planning.";
        if (IsWcmp)
        {
            yield return $"Under WCMP the {UpdateCases.Elephants:N0} largest flows are routed, on paths that come nearer with every hop. "
                + "Any others are left out, where the paper spreads them by ECMP.";
            yield break;
        }

        yield return "After a failure rates change too, each in a round trip and 11 ms. Traffic sent into the failed link is not counted "
            + "as oversubscription, and staged takes the fewest steps, where the paper's also hurries to relieve overloads.";
        var settings = trials.SelectMany(trial => trial.Results.Keys).Distinct().Where(at => at.Timing == Timing.StragglingOperations);
        foreach (var setting in settings.Where(setting => results.Refused(setting) > 0))
        {
            var which = setting.IsFailure ? "failures" : setting.SlackPercent is { } slack ? $"updates at {slack}% slack" : "updates";
            yield return $"Staged found no way through {results.Refused(setting)} of {results.Count(setting)} {which}. They count as "
                + "its deadlocks, and are left out of every scheduler's times and volumes.";
        }
    }
}
