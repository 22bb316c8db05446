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
        var table = MarkdownTable.Start("A later round", "case", "change", "process", "cold", "warm", "warm over cold", "fairness");
        foreach (var generated in run.CasesOr(new GeneratedCase("Uninett2010"), new GeneratedCase("UsCarrier")))
        {
            var files = await generated.WriteAsync(run.Workspace, run.Cancellation);
            var (beforePath, _) = await run.SwanPlanAsync(files);
            var before = new Planner().Allocate(FindPaths(files, [], run), run.Options, run.Cancellation);
            var busiest = Scores.LoadsMbps(before).MaxBy(link => link.Value).Key;
            (string Name, CaseFiles Files, string[] Failed)[] changes =
                [("5% drift", Drifted(files, generated.Seed, run.Workspace), []), ("a link fails", files, [busiest])];
            foreach (var (name, changed, failed) in changes)
            {
                var paths = FindPaths(changed, failed, run);
                Add(name, "running", TimeRunning(paths, null, run), TimeRunning(paths, before, run));

                string[] fail = [.. failed.SelectMany(link => new[] { "--fail", link })];
                var cold = await run.TimeFreshAsync(changed, fail);
                Add(name, "fresh", cold, await run.TimeFreshAsync(changed, [.. fail, "--from", beforePath]));
            }

            void Add(string change, string process, (Plan Plan, double Seconds) cold, (Plan Plan, double Seconds) warm) => table.Add(
                $"{generated}",
                change,
                process,
                Figures.Time(cold.Seconds),
                Figures.Time(warm.Seconds),
                $"{warm.Seconds / cold.Seconds:0.00}",
                $"{Scores.Fairness(warm.Plan, cold.Plan):0.0000}");
        }

        table.Add("target", "", "", "", "", "≤ 0.33");
    }

    private static PathSet FindPaths(CaseFiles files, string[] failed, AllocateRun run)
    {
        var (network, flows) = files.Read();
        return new Planner().FindPaths(SiteView.Of(Failures.Apply(network, failed)), flows, run.Options, run.Cancellation);
    }

    private static CaseFiles Drifted(CaseFiles files, int seed, Workspace workspace)
    {
        var (random, path) = (new Random(seed), workspace.NewPath("drifted.csv"));
        var rows = files.Read().Flows.Select(flow =>
            $"{flow.Source},{flow.Destination},{flow.DemandMbps * (1 + (Drift * ((2 * random.NextDouble()) - 1))):0.000000}");
        File.WriteAllLines(path, rows.Prepend("source,destination,rate"));
        return files with { DemandsPath = path };
    }

    private static (Plan Plan, double Seconds) TimeRunning(PathSet paths, Plan? previous, AllocateRun run)
    {
        // The first call is not timed: it compiles the code.
        var plan = AllocateRun.Verified(Allocate());
        return (plan, Figures.Median(Enumerable.Range(0, Runs).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            Allocate();
            return clock.Elapsed.TotalSeconds;
        })));

        Plan Allocate() => new Planner().Allocate(paths, run.Options, new AllocationRequest { Previous = previous }, run.Cancellation);
    }
}
