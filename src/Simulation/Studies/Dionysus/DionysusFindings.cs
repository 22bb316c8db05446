using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>The paper's Figures 13 to 16, from the trials.</summary>
/// <param name="key">Begins the key of each study.</param>
internal sealed class DionysusFindings(TrialResults results, string key, bool isWcmp)
{
    private static readonly Setting Normal = new(Timing.Normal);
    private static readonly Setting Straggling = new(Timing.StragglingOperations);
    private static readonly Axis Time = new("update time", "ms");
    private static readonly Axis Loss = new("throughput lost", "MB");
    private static readonly Axis Deadlocked = new("updates that deadlock", "%");

    public Study UpdateTime()
    {
        string Gains(Setting setting) => $"{TimeGain(setting, 50)} at the median, {TimeGain(setting, 90)} at the 90th percentile";
        string Behind(Setting setting) =>
            Words.Against(results.Ms(setting, Scheduler.Dynamic, 90), results.Ms(setting, Scheduler.OneShot, 90));

        var finding = $"The median update takes {results.Ms(Normal, Scheduler.Dynamic, 50):N0} ms scheduled dynamically, "
            + $"{results.Ms(Normal, Scheduler.Staged, 50):N0} ms in stages, and {results.Ms(Normal, Scheduler.OneShot, 50):N0} ms in one "
            + "shot, which is unsafe.";
        var figure = TrialResults.ByTiming("time", "Update time", Time, [50, 90], (timing, by, rank) => results.Ms(new(timing), by, rank));
        return new($"{key}-time", $"Update time with {(isWcmp ? "WCMP" : "tunnels")}", finding, [figure])
        {
            Headlines =
            [
                new("Time of dynamic against staged, normal", isWcmp ? "53% and 48% less" : "57% and 49% less", Gains(Normal)),
                new("Time of dynamic against staged, stragglers", isWcmp ? "81% and 74% less" : "88% and 84% less", Gains(Straggling)),
                new(
                    "Time of dynamic against one shot, 90th percentile",
                    isWcmp ? "not stated" : "25% more, and 13% more with stragglers",
                    $"{Behind(Normal)}, and {Behind(Straggling)} with stragglers"),
            ],
        };
    }

    public Study Failures()
    {
        var (normal, straggling) = (Normal with { IsFailure = true }, Straggling with { IsFailure = true });
        double Worst(Setting setting, Scheduler by) => results.Megabytes(setting, by, 99);
        var finding = $"At the 99th percentile of {results.Count(normal) - results.Refused(normal)} failures, links are offered "
            + $"{Worst(normal, Scheduler.Dynamic):N1} MB more than they can carry under the dynamic schedule, "
            + $"{Worst(normal, Scheduler.Staged):N1} MB in stages, and {Worst(normal, Scheduler.OneShot):N1} MB in one shot.";
        Figure[] figures =
        [
            TrialResults.ByTiming("oversubscription", "Traffic beyond the links' capacities", new("oversubscription", "MB"), [50, 99],
                (timing, by, percentile) => results.Megabytes(new(timing, IsFailure: true), by, percentile)),
            TrialResults.ByTiming("time", "Time to recover", Time, [50, 99],
                (timing, by, percentile) => results.Ms(new(timing, IsFailure: true), by, percentile)),
        ];
        return new($"{key}-failure", "Recovery from a link failure", finding, [.. figures])
        {
            Headlines =
            [
                new(
                    "Oversubscription of dynamic against staged, 99th percentile",
                    "41% less, and 42% less with stragglers",
                    $"{TrialResults.Gain(by => Worst(normal, by))}, and {TrialResults.Gain(by => Worst(straggling, by))} with stragglers"),
                new(
                    "Time to recover of dynamic against staged, 99th percentile",
                    "45% less, and 82% less with stragglers",
                    $"{TimeGain(normal, 99)}, and {TimeGain(straggling, 99)} with stragglers"),
            ],
        };
    }

    public Study Deadlocks()
    {
        var figure = Figure.Bars("deadlocks", "Updates that had to lower a rate", "scheduler", Deadlocked,
            Schedulers.Safe.Select(by => (by.Label(), results.DeadlockedPercent(Straggling, by))));
        var loss = Figure.Bars("loss", "Traffic held back in the worst update", "scheduler", Loss,
            Schedulers.Safe.Select(by => (by.Label(), results.Megabytes(Straggling, by, 100))));
        var finding = $"Updates that deadlock: {Shares(Straggling)}. To resolve them, the dynamic schedule holds back at most "
            + $"{results.Megabytes(Straggling, Scheduler.Dynamic, 100):N1} MB and the opportunistic one "
            + $"{results.Megabytes(Straggling, Scheduler.Opportunistic, 100):N1} MB.";
        return new($"{key}-deadlocks", "Deadlocks with room for all rules", finding, [figure, loss])
        {
            Headlines = [new("Updates that deadlock", $"staged 0%, dynamic 0%, opportunistic {(isWcmp ? 70 : 90)}%", Shares(Straggling))],
        };
    }

    public Study TightTables()
    {
        var tightest = Slack(Trial.SlackPercents[0]);
        double Lost(Scheduler by) => Trial.SlackPercents.Max(slack => results.Megabytes(Slack(slack), by, 100));
        Figure[] figures =
        [
            BySlack("deadlocks", "Updates that had to lower a rate", Deadlocked, results.DeadlockedPercent),
            BySlack("loss", "Traffic held back, 90th percentile", Loss, (at, by) => results.Megabytes(at, by, 90)),
            BySlack("time", "Update time, 90th percentile", Time, (at, by) => results.Ms(at, by, 90)),
        ];
        var finding = $"With {tightest.SlackPercent}% of slack in the tables, updates that must lower a rate: {Shares(tightest)}.";
        return new($"{key}-slack", "Deadlocks with tight rule tables", finding, [.. figures])
        {
            Headlines =
            [
                new("Updates that lower a rate at 2% slack", "staged over 80%, dynamic under 10%", Shares(tightest)),
                new(
                    "Most throughput lost in an update",
                    "staged 20 GB, dynamic tens of MB",
                    $"staged {Lost(Scheduler.Staged):N0} MB, dynamic {Lost(Scheduler.Dynamic):N0} MB"),
                new(
                    "Time of dynamic against staged at 2, 6 and 10% slack, 90th percentile",
                    "60%, 145% and 84% faster",
                    string.Join(", ", Trial.SlackPercents.Select(slack => TimeGain(Slack(slack), 90)))),
            ],
        };
    }

    public string Answer() => $"With {(isWcmp ? "WCMP" : "tunnels")}, the median update takes {TimeGain(Normal, 50)} time scheduled "
        + $"dynamically than in SWAN's stages, and {TimeGain(Straggling, 50)} when operations straggle"
        + (results.DeadlockedPercent(Normal, Scheduler.Dynamic) is > 0 and var share ? $", but {share:0}% of updates lower a rate." : ".");

    private static Setting Slack(int percent) => Straggling with { SlackPercent = percent };

    private static Figure BySlack(string name, string title, Axis y, Func<Setting, Scheduler, double> measure) =>
        new(name, title, FigureKind.Lines, new("rule slack", "%"), y, [.. Schedulers.Safe.Select(by =>
            new Series(by.Label(), [.. Trial.SlackPercents.Select(slack => new Point(slack, measure(Slack(slack), by)))]))]);

    private string TimeGain(Setting setting, int percentile) => TrialResults.Gain(by => results.Ms(setting, by, percentile));

    private string Shares(Setting setting) =>
        string.Join("; ", Schedulers.Safe.Select(by => $"{by.Label()} {results.DeadlockedPercent(setting, by):0}%"));
}
