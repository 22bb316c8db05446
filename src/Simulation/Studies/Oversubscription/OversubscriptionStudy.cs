using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Methods;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Oversubscription;

/// <summary>How far links are overloaded while an update runs, in one shot and in SWAN's steps (SWAN 6.4, Figure 16).</summary>
internal sealed class OversubscriptionStudy : IStudy
{
    private const int UsualTrials = 288;

    public string Name => "oversubscription";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        FullLoad.RequireSeries(scenario, Name);
        var (load, scratch) = (new FullLoad(scenario, cancellationToken), scenario.Planning.Scratch);
        var delays = ControlDelays.Of(scenario.Network.Sites.Select(site => site.Name), load.View.Links);
        var intervals = IntervalSample.Changes(scenario.Intervals.Length, load.Trials(UsualTrials), scenario.Seed);
        Trial[] trials = [.. new Stint(scenario.Threads, progress, 0.02, 1).Map(intervals, Try).OfType<Trial>()];
        if (trials is [])
        {
            throw new ScenarioException("No safe update was found to compare one shot with; raise --scratch, or let flows be split.");
        }

        var leftOut = intervals.Length - trials.Length;
        return Describe(trials, scratch) with
        {
            Notes =
            [
                load.LoadNote,
                $"Oversubscription: {Words.Count(trials.Length, "update")}, spread evenly over the series."
                    + (leftOut > 0 ? $" Another {leftOut}, for which no safe steps were found, are left out of both methods." : ""),
                $"Oversubscription: both methods go between the same plans, with {100 * scratch:0.#}% scratch capacity and each flow "
                    + "at the lower of its two rates. A plan starts from the one before, and keeps the splits that it can.",
                $"Oversubscription: the controller is at {delays.Controller}, up to {delays.MsBySite.Values.Max():0.#} ms from a site. A "
                    + $"site changes one flow every {Swan.OperationMs} ms, in a seeded order. Senders do not back off.",
            ],
        };

        Trial? Try(int interval)
        {
            var (from, to) = load.Change(interval, scenario.Planning);
            var replay = new StepReplay(to, delays, unchecked((scenario.Seed * 100_003) + interval));
            var update = UpdatePlanner.Plan(from, to, new() { Scratch = scratch }, cancellationToken).Update;
            return update is StagedUpdate { Stages: var stages } ? new(replay.Play([stages[0], stages[^1]]), replay.Play(stages)) : null;
        }
    }

    private static Report Describe(Trial[] trials, double scratch)
    {
        Curve Of(string name, Func<Trial, Overload> overload) => new(name, [.. trials.Select(overload)]);
        var shotAll = Of("one shot, background", trial => trial.OneShot.Background);
        var shotUpper = Of("one shot, interactive and elastic", trial => trial.OneShot.Protected);
        var swanAll = Of("SWAN, background", trial => trial.Swan.Background);
        var swanUpper = Of("SWAN, interactive and elastic", trial => trial.Swan.Protected);
        Curve[] curves = [shotAll, shotUpper, swanAll, swanUpper];
        Figure Plot(string key, string title, Axis x, Func<Overload, double> value) =>
            Figure.Distribution(key, title, x, "updates", curves.Select(one => (one.Name, one.Updates.Select(value))));

        var boundPercent = 100 * scratch / (1 - scratch);
        var answer = $"One-shot updates oversubscribe a link by up to {shotAll.Percent:0.0}% and SWAN's by up to {swanAll.Percent:0.0}%; "
            + $"for interactive and elastic traffic it is {shotUpper.Percent:0.0}% and {swanUpper.Percent:0.0}%.";
        var finding = $"Of {Words.Count(trials.Length, "update")} in one shot, "
            + $"{shotAll.Updates.Count(update => update.Percent > boundPercent + 1e-3)} pass SWAN's bound of {boundPercent:0.0}%, and "
            + $"{shotUpper.Updates.Count(update => update.Percent > 0)} overload a link with interactive and elastic traffic alone.";
        var study = new Study("oversubscription", "Overload during updates", finding,
        [
            Plot("oversubscription", "Oversubscription of an update's worst link", new("load above capacity", "%"), one => one.Percent),
            Plot("excess", "Excess traffic at an update's worst link", new("excess traffic", "MB"), one => one.ExcessMegabytes),
        ])
        {
            Headlines =
            [
                new("Worst in one shot, background", "60%, hundreds of MB", shotAll.InWords),
                new("Worst in one shot, interactive and elastic", "20%, over 50 MB", shotUpper.InWords),
                new("Worst with SWAN, background", "11%", swanAll.InWords),
                new("Worst with SWAN, interactive and elastic", "none", swanUpper.InWords),
            ],
        };
        return new("What updating in steps prevents", answer, [study]);
    }

    private sealed record Trial(Overloads OneShot, Overloads Swan);

    private sealed record Curve(string Name, Overload[] Updates)
    {
        public double Percent => Updates.Max(update => update.Percent);

        public string InWords => Percent == 0 ? "none" : $"{Percent:0.0}%, {Updates.Max(update => update.ExcessMegabytes):0.0#} MB";
    }
}
