using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies;
using SwanOrleans.Simulation.Studies.Bursts;
using SwanOrleans.Simulation.Studies.Congestion;
using SwanOrleans.Simulation.Studies.Dionysus;
using SwanOrleans.Simulation.Studies.Oversubscription;
using SwanOrleans.Simulation.Studies.Rules;
using SwanOrleans.Simulation.Studies.Scratch;
using SwanOrleans.Simulation.Studies.Throughput;

namespace SwanOrleans.Simulation;

/// <summary>Runs studies of a scenario with the product's own planning code.</summary>
public static class Simulator
{
    /// <summary>How much more the network would carry.</summary>
    public const string UsualStudy = "capacity";

    private static readonly IStudy[] Studies =
    [
        new CapacityStudy(), new FairnessStudy(), new FrequencyStudy(),
        new ScratchStudy(), new OversubscriptionStudy(), new RulesStudy(), new BurstsStudy(),
        new DionysusStudy(Forwarding.Tunnels), new DionysusStudy(Forwarding.Wcmp), new CongestionStudy(Grid.Usual),
    ];

    public static ImmutableArray<string> StudyNames { get; } = [.. Studies.Select(study => study.Name)];

    /// <summary>One report of all the named studies. The first gives its title and its answer.</summary>
    /// <param name="progressOf">Given a study's name, as it starts.</param>
    /// <exception cref="ScenarioException">A study is unknown, or the scenario does not allow it.</exception>
    public static Report Run(
        Scenario scenario, IEnumerable<string> names, Func<string, IProgress<double>> progressOf, CancellationToken cancellationToken)
    {
        var chosen = names.DefaultIfEmpty(UsualStudy).Distinct().Select(Find).ToList();
        var reports = chosen.ConvertAll(study => study.Run(scenario, progressOf(study.Name), cancellationToken));
        return reports[0] with
        {
            Studies = [.. reports.SelectMany(report => report.Studies)],
            Map = reports.Select(report => report.Map).FirstOrDefault(map => map is not null),
            Methods = [.. reports.SelectMany(report => report.Methods).DistinctBy(method => method.Key)],
            Notes = [.. reports.SelectMany(report => report.Notes).Distinct()],
        };
    }

    private static IStudy Find(string name) => Array.Find(Studies, study => study.Name == name)
        ?? throw new ScenarioException($"There is no study '{name}'; choose from: {string.Join(", ", StudyNames)}.");
}
