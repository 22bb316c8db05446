using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Allocate;

/// <summary>The whole of <c>swan plan</c> on the largest network.</summary>
internal static class ScalePart
{
    public static async Task RunAsync(AllocateRun run)
    {
        var table = MarkdownTable.Start(
            "Scale", "case", "flows", "flows served", "paths", "allocation", "whole command", "peak memory", "lines of progress");
        foreach (var generated in run.CasesOr(new GeneratedCase("Kdl")))
        {
            var (path, process) = await run.SwanPlanAsync(await generated.WriteAsync(run.Workspace, run.Cancellation), "--paths", "4");
            var plan = PlanSummary.Read(path);
            table.Add(
                $"{generated}",
                $"{plan.Flows.Length:N0}",
                $"{plan.Flows.Count(flow => flow.RateMbps > 0):N0}",
                Figures.Time(plan.Timing.PathsSeconds),
                Figures.Time(plan.Timing.AllocateSeconds),
                Figures.Time(process.Seconds),
                $"{process.PeakBytes / 1e9:0.00} GB",
                $"{process.ErrorLines.Count(line => line.Contains('%', StringComparison.Ordinal))}");
        }

        table.Add("target", "", "", "", "", "< 60 s", "< 2 GB");
    }
}
