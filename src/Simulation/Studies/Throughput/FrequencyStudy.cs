using SwanOrleans.Planning;
using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Methods;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>SWAN 6.6: what is carried during updates, and what is lost by updating the data plane less often.</summary>
internal sealed class FrequencyStudy : IStudy
{
    private static readonly int[] PeriodsInMinutes = [5, 10, 20, 50, 100];

    public string Name => "frequency";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        var timeline = Timeline.Of(scenario);
        var scale = Optimum.Of(timeline, cancellationToken).Scale;
        var counter = new StepCounter(PeriodsInMinutes.Length * timeline.Steps.Length, progress, cancellationToken);
        var outcomes = SideBySide.Map(PeriodsInMinutes, scenario.Threads, minutes =>
        {
            var swan = new Swan(timeline.Flows, scenario, cancellationToken) { UpdatePeriodSeconds = 60 * minutes };
            return Player.Play(timeline, swan, scale, counter.Step);
        });
        var updates = outcomes[0].Steps.Select(step => step.Phases).Where(phases => phases is [_, { Mbps: > 0 }]).ToArray();
        if (updates.Length == 0)
        {
            throw new ScenarioException("These demands need no update; give a series of over 5 minutes, with a time column.");
        }

        double[] during = [.. updates.Select(phases => 100 * phases[0].Mbps / phases[1].Mbps).Order()];
        double[] seconds = [.. updates.Select(phases => phases[0].Seconds).Order()];
        var kept = Array.ConvertAll(outcomes, outcome => 100 * (1 - outcome.LostShare) / (1 - outcomes[0].LostShare));
        var (median, medianSeconds) = ($"{during[during.Length / 2]:0.0}%", $"{seconds[seconds.Length / 2]:0.0} s");
        var finding = $"The median update takes {medianSeconds}, and meanwhile SWAN carries {median} of what it does afterwards. "
            + $"With an update every 100 minutes it carries {kept[^1]:0.0}% of what it does with one every 5.";
        Figure[] figures =
        [
            Figure.Distribution("during", "Traffic during an update", new("of the traffic after it", "%"), "updates", [("SWAN", during)]),
            Figure.Distribution("time", "Time of an update", new("from survey to last rate", "s"), "updates", [("SWAN", seconds)]),
            new(
                "throughput",
                "Throughput against the time between updates",
                FigureKind.Lines,
                new("time between updates", "minutes"),
                new("of the throughput at 5 minutes", "%"),
                [new("SWAN", [.. PeriodsInMinutes.Zip(kept, (minutes, percent) => new Point(minutes, percent))])]),
        ];
        var study = new Study(Name, "What updates cost and gain", finding, [.. figures])
        {
            Headlines =
            [
                new("Traffic during an update, median", "96%", median),
                new("Time of an update, median", "22 s", medianSeconds),
                new("Throughput lost with an update every 10 minutes", "5%", $"{100 - kept[1]:0.0}%"),
                new("Throughput lost with an update every 100 minutes", "30%", $"{100 - kept[^1]:0.0}%"),
            ],
        };
        var note = $"Updates are studied at scale {scale:G4}, the most that the optimum admits. Between two of them, each interval's rates "
            + "are what the installed splits can carry.";
        return new(study.Title, finding, [study]) { Notes = [.. Assumptions.Of(scenario, timeline), note] };
    }
}
