using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Bench.Updates;

/// <summary>How long a day's updates take on modelled switches (Dionysus 9.2).</summary>
internal static class DayPart
{
    private const double RoundTripMs = 50;

    // Dionysus 2.1. A modification is an insertion and a deletion, and under load the 99th percentile is ten times the median.
    private const double InsertMs = 3.3;
    private const double ModifyMs = 11;
    private static readonly double Spread = Math.Log(10) / 2.326;

    private static readonly (string Name, string Aim, Func<int, string[], ModelledClock> Clock)[] Settings =
    [
        ("normal", "57%", (_, _) => new(MedianMs) { RoundTripMs = RoundTripMs }),
        ("straggling operations", "88%", (seed, _) => new(MedianMs) { RoundTripMs = RoundTripMs, Variation = Slowdown, Seed = seed }),
        ("straggling switches", "88%", SlowSwitches),
    ];

    public static Command Create()
    {
        var chosen = new Option<string>("--case") { Description = "GRAPH:SEED:LOAD.", DefaultValueFactory = _ => "Geant2012:1:0.5" };
        var intervals = new Option<int>("--intervals") { Description = "Updates, 5 minutes apart.", DefaultValueFactory = _ => 288 };
        var cold = new Option<bool>("--cold") { Description = "Allocate each interval afresh, which moves more flows." };
        var command = new Command("day", "The time that a day's updates take on modelled switches.") { chosen, intervals, cold };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var workspace = new Workspace();
            var count = parsed.GetValue(intervals) is > 0 and var some ? some : throw new BenchException("--intervals must be at least 1.");
            var generated = GeneratedCase.Parse(parsed.GetRequiredValue(chosen));
            var (network, flows) = (await generated.WriteAsync(workspace, cancellationToken)).Read();
            var day = DailyTraffic.Of(flows, generated.Seed).Take(count + 1);
            Report($"{count} updates of {generated}", Run(network, day, parsed.GetValue(cold), cancellationToken));
        });
        return command;
    }

    private static List<Timed> Run(Network network, IEnumerable<Flow[]> day, bool isCold, CancellationToken cancellationToken)
    {
        var (planner, options, results) = (new Planner(), new PlanningOptions(), new List<Timed>());
        string[] switches = [.. network.Sites.Select(site => site.Name)];
        var (view, paths, from) = (SiteView.Of(network), (PathSet?)null, (Plan?)null);
        foreach (var flows in day)
        {
            paths = planner.FindPaths(view, flows, options, paths, cancellationToken);
            var to = planner.Allocate(paths, options, new AllocationRequest { Previous = isCold ? null : from }, cancellationToken);
            if (from is not null)
            {
                var contest = new Contest(from, to, cancellationToken);
                results.AddRange(Settings.Select(setting => contest.Run(setting.Name, setting.Clock(results.Count, switches))).ToList());
            }

            from = to;
        }

        return results;
    }

    private static void Report(string title, List<Timed> results)
    {
        var table = MarkdownTable.Start(
            title, "timing", "one shot", "`staged`", "`dynamic`", "median below `staged`", "aim", "updates that limit a rate");
        foreach (var (name, aim, _) in Settings)
        {
            var runs = results.FindAll(run => run.Setting == name);
            var gain = 1 - (Figures.Median(runs.Select(run => run.DynamicMs)) / Figures.Median(runs.Select(run => run.StagedMs)));
            table.Add(
                name, Cell(run => run.OneShotMs), Cell(run => run.StagedMs), Cell(run => run.DynamicMs), $"{gain * 100:0}%", aim,
                $"{runs.Count(run => run.IsLimited)}");

            string Cell(Func<Timed, double> ms) =>
                $"{Figures.Median(runs.Select(ms)):N0} / {Figures.Percentile(runs.Select(ms), 0.99):N0}";
        }

        var steps = results.Where(run => run.Setting == Settings[0].Name).CountBy(run => run.Steps).OrderBy(count => count.Key);
        Console.WriteLine("\nTimes are the median and the 99th percentile in ms. Updates by the steps of `staged`: "
            + $"{string.Join(", ", steps.Select(count => $"{count.Value} of {count.Key}"))}.");
    }

    private static double MedianMs(Operation operation) => operation switch
    {
        AddRule => InsertMs,
        RemoveRule => ModifyMs - InsertMs,
        _ => ModifyMs,
    };

    private static double Slowdown(Random random) => Math.Exp(Spread * DailyTraffic.Normal(random));

    private static ModelledClock SlowSwitches(int seed, string[] switches)
    {
        var random = new Random(seed);
        var slowdowns = switches.ToDictionary(name => name, _ => Slowdown(random));
        return new(operation => MedianMs(operation) * slowdowns[operation.Switch]) { RoundTripMs = RoundTripMs };
    }
}
