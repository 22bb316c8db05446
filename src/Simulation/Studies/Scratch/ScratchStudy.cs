using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Scratch;

/// <summary>What scratch capacity buys in steps, and costs in throughput (SWAN 6.4, Figure 15).</summary>
internal sealed class ScratchStudy : IStudy
{
    private const int UsualTrials = 24;
    private const int MostSteps = 9;
    private const double PaperScratch = 0.1;
    private const double MostScratch = 0.5;

    private static readonly double[] Ladder = [0, 0.01, 0.02, 0.05, PaperScratch, 0.2, 0.3, 0.4, MostScratch];
    private static readonly double[] ShownAsBars = [0, 0.01, 0.05, PaperScratch];

    public string Name => "scratch";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        FullLoad.RequireSeries(scenario, Name);
        var load = new FullLoad(scenario, cancellationToken);
        var intervals = IntervalSample.Changes(scenario.Intervals.Length, load.Trials(UsualTrials), scenario.Seed);
        double[] ladder = [.. Ladder.Union([scenario.Planning.Scratch]).Order()];
        var jobs = intervals.SelectMany(_ => ladder, (interval, scratch) => (Interval: interval, Scratch: scratch)).ToList();
        var trials = new Stint(scenario.Threads, progress, 0.02, 1).Map(jobs, job => Try(job.Interval, job.Scratch));
        var rungs = Array.ConvertAll(ladder, scratch => new Rung(scratch, Array.FindAll(trials, one => one.Scratch == scratch), trials));
        return Describe(rungs, scenario.Planning.Scratch) with
        {
            Notes =
            [
                load.LoadNote,
                $"Scratch: {Words.Count(intervals.Length, "update")}, spread evenly over the series, at each scratch capacity. An update "
                    + $"is the method staged, searched up to {MostSteps} steps, to a plan that starts from the one before.",
                "Scratch: background traffic may use the scratch capacity, which hides its cost. So the loss is also shown with all "
                    + "background demand taken as elastic. Below 0, background traffic gains more than the other classes lose.",
            ],
        };

        Trial Try(int interval, double scratch)
        {
            var options = scenario.Planning with { Scratch = scratch };
            var (from, to) = load.Change(interval, options);
            var update = UpdatePlanner.Plan(from, to, new() { Scratch = scratch, Steps = MostSteps }, cancellationToken).Update;
            var promoted = load.Allocate(Array.ConvertAll(load.FlowsOf(interval - 1), Promoted), options);
            var upperMbps = from.Flows.Where(planned => planned.Flow.Class != TrafficClass.Background).Sum(planned => planned.RateMbps);
            return new(scratch, (update as StagedUpdate)?.Steps, FullLoad.CarriedMbps(from), upperMbps, FullLoad.CarriedMbps(promoted));
        }
    }

    private static Flow Promoted(Flow flow) => flow.Class == TrafficClass.Background ? flow with { Class = TrafficClass.Elastic } : flow;

    private static Report Describe(Rung[] rungs, double chosen)
    {
        Rung At(double scratch) => rungs.Single(rung => rung.Scratch == scratch);
        Series Line(string name, Func<Rung, double> value) =>
            new(name, [.. rungs.Select(rung => new Point(100 * rung.Scratch, value(rung)))]);

        var x = new Axis("scratch capacity", "%");
        var (ours, paper, most) = (At(chosen), At(PaperScratch), At(MostScratch));
        var answer = $"With {100 * chosen:0.#}% scratch capacity, updates take {ours.StepsInWords}, and the network carries "
            + $"{Math.Abs(ours.Loss):0.0}% {(ours.Loss <= -0.05 ? "more" : "less")} than with none.";
        var finding = $"Without scratch capacity, updates take {At(0).StepsInWords}. If no traffic were background, "
            + $"{100 * chosen:0.#}% would cost {ours.PromotedLoss:0.0}% of the throughput.";
        Figure[] figures =
        [
            new("steps", "Steps of an update, where one was found", FigureKind.Lines, x, new("steps", ""),
            [
                Line("most", rung => rung.Steps.Max() ?? double.NaN), Line("mean", rung => rung.Steps.Average() ?? double.NaN),
            ]),
            new("loss", "Throughput lost to scratch capacity", FigureKind.Lines, x, new("throughput lost", "%"),
            [
                Line("classes as given", rung => rung.Loss),
                Line("interactive and elastic alone", rung => rung.UpperLoss),
                Line("no background class", rung => rung.PromotedLoss),
            ]),
            Figure.Histogram("stepShares", "Updates by their steps", "steps", "updates",
                [.. ShownAsBars.Union([chosen]).Order().Select(scratch => ($"{100 * scratch:0.#}% scratch", At(scratch).Steps))]),
        ];
        var study = new Study("scratch", "Scratch capacity against steps and throughput", finding, [.. figures])
        {
            Headlines =
            [
                new("Steps at 10% scratch", "1 to 3", paper.StepsInWords),
                new("Throughput lost at 10% scratch", "negligible", paper.LossInWords),
                new("Steps at 50% scratch", "1", most.StepsInWords),
                new("Throughput lost at 50% scratch", "25 to 36%", most.LossInWords),
            ],
        };
        return new("How much scratch capacity to leave", answer, [study]);
    }

    /// <param name="Steps">Null if no update was found.</param>
    private sealed record Trial(double Scratch, int? Steps, double CarriedMbps, double UpperMbps, double PromotedMbps);

    private sealed record Rung(double Scratch, Trial[] Trials, Trial[] All)
    {
        public int?[] Steps => Array.ConvertAll(Trials, trial => trial.Steps);

        public double Loss => PercentLost(trial => trial.CarriedMbps);

        public double UpperLoss => PercentLost(trial => trial.UpperMbps);

        public double PromotedLoss => PercentLost(trial => trial.PromotedMbps);

        public string LossInWords => $"{Loss:0.0;-0.0;0.0}%, or {PromotedLoss:0.0;-0.0;0.0}% with no background class";

        public string StepsInWords => Steps.OfType<int>().ToList() switch
        {
            [] => $"more than {MostSteps} steps, if any will do",
            var found when found.Count == Trials.Length => Words.Span(found, "step"),
            var found => $"{Words.Span(found, "step")} ({Trials.Length - found.Count} of {Trials.Length} find no way in {MostSteps})",
        };

        private double PercentLost(Func<Trial, double> mbps) => All.Where(trial => trial.Scratch == 0).Sum(mbps) is > 0 and var wholeMbps
            ? 100 * (1 - (Trials.Sum(mbps) / wholeMbps))
            : 0;
    }
}
