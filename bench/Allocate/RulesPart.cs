using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Allocate;

/// <summary>What is lost when the rule tables are a little too small for the plan that would be made without them.</summary>
internal static class RulesPart
{
    private const double TooSmall = 0.08;
    private const double Usable = 0.9;

    public static async Task RunAsync(AllocateRun run)
    {
        var table = MarkdownTable.Start(
            "Rule tables", "case", "most rules without a limit", "table", "most rules", "flows served", "traffic", "allocation");
        foreach (var generated in run.CasesOr(new("AttMpls"), new("AttMpls", 2, 0.5), new("BtNorthAmerica")))
        {
            var files = await generated.WriteAsync(run.Workspace, run.Cancellation);
            var unlimited = AllocateRun.Read((await run.SwanPlanAsync(files)).PlanPath);
            var rules = (int)(Scores.MostRules(unlimited) / Usable * (1 - TooSmall));
            var (plan, seconds) = await run.TimeFreshAsync(files, "--rules", $"{rules}");
            if (Scores.MostRules(plan) > Usable * rules)
            {
                throw new BenchException($"The plan for {generated} puts {Scores.MostRules(plan)} rules in a table of {rules}.");
            }

            table.Add(
                $"{generated}",
                $"{Scores.MostRules(unlimited)}",
                $"{rules}",
                $"{Scores.MostRules(plan)}",
                $"{plan.Flows.Count(flow => flow.RateMbps > 0):N0} of {plan.Flows.Length:N0}",
                Figures.Percent(Scores.CarriedMbps(plan) / Scores.CarriedMbps(unlimited)),
                Figures.Time(seconds));
        }

        table.Add("target", "", "", "", "all", "≥ 95%");
    }
}
