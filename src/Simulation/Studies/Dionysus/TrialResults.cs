using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>The figures of all trials. An update that the staged method refused has a time and a volume for no scheduler.</summary>
internal sealed class TrialResults(Trial[] trials)
{
    public int Count(Setting setting) => Contests(setting).Count();

    public int Refused(Setting setting) => Contests(setting).Count(results => results[Scheduler.Staged].IsRefused);

    public double Ms(Setting setting, Scheduler scheduler, int percentile) =>
        Percentile(Finished(setting, scheduler).Select(result => result.Ms), percentile);

    public double Megabytes(Setting setting, Scheduler scheduler, int percentile) =>
        Percentile(Finished(setting, scheduler).Select(result => result.Megabytes), percentile);

    public double DeadlockedPercent(Setting setting, Scheduler scheduler) =>
        Mean(Contests(setting).Select(results => results[scheduler].IsDeadlocked ? 100.0 : 0));

    /// <summary>What the dynamic schedule has of some measure, beside the staged one.</summary>
    public static string Gain(Func<Scheduler, double> measure) => Words.Against(measure(Scheduler.Dynamic), measure(Scheduler.Staged));

    /// <summary>A group of bars for each timing and percentile.</summary>
    public static Figure ByTiming(string key, string title, Axis y, int[] percentiles, Func<Timing, Scheduler, int, double> measure)
    {
        var groups = Trial.Timings.SelectMany(_ => percentiles, (timing, percentile) => (Timing: timing, Percentile: percentile)).ToList();
        var names = groups.Select(at => $"{at.Timing.Name}, {at.Percentile}th");
        var x = new Axis("switch timing and percentile", "") { Categories = [.. names] };
        return new(key, title, FigureKind.Bars, x, y, [.. Schedulers.Timed.Select(scheduler =>
            new Series(scheduler.Label(), [.. groups.Select((at, i) => new Point(i, measure(at.Timing, scheduler, at.Percentile)))]))]);
    }

    /// <summary>By nearest rank. Not a number if there are no samples, which a report leaves out.</summary>
    private static double Percentile(IEnumerable<double> samples, int percent) =>
        samples.Order().ToArray() is [_, ..] sorted ? sorted[(((percent * sorted.Length) + 99) / 100) - 1] : double.NaN;

    private static double Mean(IEnumerable<double> samples) => samples.DefaultIfEmpty(double.NaN).Average();

    private IEnumerable<Dictionary<Scheduler, Result>> Contests(Setting setting) =>
        trials.Where(trial => trial.Results.ContainsKey(setting)).Select(trial => trial.Results[setting]);

    private IEnumerable<Result> Finished(Setting setting, Scheduler scheduler) =>
        Contests(setting).Where(results => !results[Scheduler.Staged].IsRefused).Select(results => results[scheduler]);
}
