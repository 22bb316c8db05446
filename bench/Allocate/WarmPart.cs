using System.Diagnostics;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Bench.Allocate;

/// <summary>A round that starts from the plan before a change, against one that starts from nothing.</summary>
internal static class WarmPart
{
    private const double Drift = 0.05;
    private const int Runs = 5;

    public static async Task RunAsync(AllocateRun run)
    {
        var table = MarkdownTable.Start("A later round", "case", "change", "what is timed", "cold", "warm", "warm over cold", "fairness");
        foreach (var generated in run.CasesOr(new GeneratedCase("Uninett2010"), new GeneratedCase("UsCarrier")))
        {
            var files = await generated.WriteAsync(run.Workspace, run.Cancellation);
            var (beforePath, _) = await run.SwanPlanAsync(files);
            var before = Round(files, [], null, run)();
            string[] links = [.. before.Plan.Flows.LoadsMbps().OrderByDescending(link => link.Value).Select(link => link.Key)];
            (string Name, CaseFiles Files, string[] Failed)[] changes =
            [
                ("5% drift", Drifted(files, generated.Seed, run.Workspace), []),
                ("the median link fails", files, [links[links.Length / 2]]),
                ("the busiest link fails", files, [links[0]]),
            ];
            foreach (var (name, changed, failed) in changes)
            {
                Add(name, "a round", Time(Round(changed, failed, null, run)), Time(Round(changed, failed, before, run)));

                string[] fail = [.. failed.SelectMany(link => new[] { "--fail", link })];
                var cold = await run.TimeFreshAsync(changed, fail);
                Add(name, "`allocateSeconds`", cold, await run.TimeFreshAsync(changed, [.. fail, "--from", beforePath]));
            }

            void Add(string change, string timed, (Plan Plan, double Seconds) cold, (Plan Plan, double Seconds) warm) => table.Add(
                $"{generated}",
                change,
                timed,
                Figures.Time(cold.Seconds),
                Figures.Time(warm.Seconds),
                $"{warm.Seconds / cold.Seconds:0.00}",
                $"{Scores.Fairness(warm.Plan, cold.Plan):0.0000}");
        }

        table.Add("target", "", "", "", "", "≤ 0.33");
    }

    private static Func<Planned> Round(CaseFiles files, string[] failed, Planned? before, AllocateRun run)
    {
        var (network, flows) = files.Read();
        var (planner, view) = (new Planner(), SiteView.Of(Failures.Apply(network, failed)));
        return () =>
        {
            var paths = planner.FindPaths(view, flows, run.Options, before?.Paths, run.Cancellation);
            return new(paths, planner.Allocate(paths, run.Options, new AllocationRequest { Previous = before?.Plan }, run.Cancellation));
        };
    }

    private static CaseFiles Drifted(CaseFiles files, int seed, Workspace workspace)
    {
        var (random, path) = (new Random(seed), workspace.NewPath("drifted.csv"));
        var rows = files.Read().Flows.Select(flow =>
            $"{flow.Source},{flow.Destination},{flow.DemandMbps * (1 + (Drift * ((2 * random.NextDouble()) - 1))):0.000000}");
        File.WriteAllLines(path, rows.Prepend("source,destination,rate"));
        return files with { DemandsPath = path };
    }

    private static (Plan Plan, double Seconds) Time(Func<Planned> round)
    {
        // The first call is not timed: it compiles the code.
        var plan = AllocateRun.Verified(round().Plan);
        return (plan, Figures.Median(Enumerable.Range(0, Runs).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            round();
            return clock.Elapsed.TotalSeconds;
        })));
    }

    private sealed record Planned(PathSet Paths, Plan Plan);
}
