using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Throughput;

internal static class CapacityFigures
{
    public static IEnumerable<Figure> Of(Timeline timeline, Optimum optimum, Admission[] admissions)
    {
        var meanGbps = timeline.MeanDemandMbps / 1000;
        yield return Figure.Bars(
            "admissible",
            "The most traffic of which 99.9% is carried",
            "method",
            new("mean demand", "Gbps"),
            [("Optimum", optimum.Scale * meanGbps), .. admissions.Select(one => (one.Contender.Name, one.Scale * meanGbps))]);
        yield return new(
            "carried",
            "Demand that is carried, at each scale that was tried",
            FigureKind.Lines,
            new("scale of the demands", "times"),
            new("carried", "%"),
            [
                .. admissions.Select(one => Curve(one.Contender.Name, one.Trials.Select(trial => (trial.Scale, trial.LostShare)))),
                Curve("Optimum", optimum.Losses),
            ]);
        if (timeline.Steps.Length == 1)
        {
            yield break;
        }

        var (unit, seconds) = timeline.Seconds > 3 * 3600 ? ("hours", 3600.0) : ("minutes", 60.0);
        var time = new Axis("time from the start", unit);
        yield return new(
            "traffic",
            $"Demand and carried traffic at scale {optimum.Scale:G4}",
            FigureKind.Steps,
            time,
            new("traffic", "Gbps"),
            [.. Each(step => step.CarriedMbps / 1000), OverTime("Demand", admissions[0], step => step.OfferedMbps / 1000)]);
        yield return new(
            "backlog",
            $"Traffic that waits at scale {optimum.Scale:G4}",
            FigureKind.Steps,
            time,
            new("backlog", "TB"),
            [.. Each(step => step.WaitingMegabits / 8e6)]);

        IEnumerable<Series> Each(Func<StepOutcome, double> value) => admissions.Select(one => OverTime(one.Contender.Name, one, value));

        Series OverTime(string name, Admission one, Func<StepOutcome, double> value) => new(
            name,
            [
                .. one.Trials[0].Steps.Select(step => new Point(step.Step.StartSeconds / seconds, value(step))),
                new(timeline.Seconds / seconds, value(one.Trials[0].Steps[^1])),
            ]);
    }

    private static Series Curve(string name, IEnumerable<(double Scale, double LostShare)> trials) =>
        new(name, [.. trials.Order().Select(trial => new Point(trial.Scale, 100 * (1 - trial.LostShare)))]);
}
