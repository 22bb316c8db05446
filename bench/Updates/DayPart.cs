using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Simulation.Studies;
using SwanOrleans.Simulation.Studies.Dionysus;

namespace SwanOrleans.Bench.Updates;

/// <summary>How long a day's updates take on modelled switches (Dionysus 9.2).</summary>
internal static class DayPart
{
    private const double RoundTripMs = 50;

    private static readonly (Timing Timing, string Aim)[] Settings =
        [(Timing.Normal, "57%"), (Timing.StragglingOperations, "88%"), (Timing.StragglingSwitches, "88%")];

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
                var (contest, seed) = (new Contest(PlanChange.Held(from, to), new(), cancellationToken), results.Count);
                results.AddRange(Settings.Select(setting => Time(contest, setting.Timing, seed, switches)));
            }

            from = to;
        }

        return results;
    }

    private static Timed Time(Contest contest, Timing timing, int seed, string[] switches)
    {
        var clock = timing.Clock(RoundTripMs, seed, switches);
        var staged = contest.Run(Scheduler.Staged, clock) ?? throw new BenchException("The method staged refused an update.");
        var (oneShot, dynamic) = (contest.Run(Scheduler.OneShot, clock)!, contest.Run(Scheduler.Dynamic, clock)!);
        return new(timing.Name, oneShot.EndMs, staged.EndMs, dynamic.EndMs, contest.Steps, dynamic.ChangesRates);
    }

    private static void Report(string title, List<Timed> results)
    {
        var table = MarkdownTable.Start(
            title, "timing", "one shot", "`staged`", "`dynamic`", "median below `staged`", "aim", "updates that limit a rate");
        foreach (var ((name, _), aim) in Settings)
        {
            var runs = results.FindAll(run => run.Setting == name);
            var gain = 1 - (Figures.Median(runs.Select(run => run.DynamicMs)) / Figures.Median(runs.Select(run => run.StagedMs)));
            table.Add(
                name, Cell(run => run.OneShotMs), Cell(run => run.StagedMs), Cell(run => run.DynamicMs), $"{gain * 100:0}%", aim,
                $"{runs.Count(run => run.IsLimited)}");

            string Cell(Func<Timed, double> ms) =>
                $"{Figures.Median(runs.Select(ms)):N0} / {Figures.Percentile(runs.Select(ms), 0.99):N0}";
        }

        var steps = results.Where(run => run.Setting == Timing.Normal.Name).CountBy(run => run.Steps).OrderBy(count => count.Key);
        Console.WriteLine("\nTimes are the median and the 99th percentile in ms. Updates by the steps of `staged`: "
            + $"{string.Join(", ", steps.Select(count => $"{count.Value} of {count.Key}"))}.");
    }

    private sealed record Timed(string Setting, double OneShotMs, double StagedMs, double DynamicMs, int Steps, bool IsLimited);
}
