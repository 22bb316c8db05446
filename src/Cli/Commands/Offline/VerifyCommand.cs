using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("file") { Description = "A plan, or FROM TO UPDATE.", Arity = ArgumentArity.OneOrMore };
        var rules = SharedOptions.Count("--rules", "The size of each site's rule table. [default: no limit]");
        var maxLoad = SharedOptions.Number(
            "--max-load",
            "Hold an update to this load / capacity, in place of the bounds that follow from --scratch or its stated peak.",
            "a number above 0, such as 1.2",
            value => value > 0);
        var (scratch, json, all) = (SharedOptions.Scratch(), SharedOptions.Json(), SharedOptions.All());
        var command = new Command("verify", "Check that a plan or an update is safe.") { files, scratch, rules, maxLoad, all, json };
        command.SetAction(parsed =>
        {
            var paths = parsed.GetRequiredValue(files);
            var (verdict, update, bursts) = Check(paths, new SafetyLimits
            {
                Scratch = parsed.GetValue(scratch),
                Rules = parsed.GetOptional(rules),
                MaxLoad = parsed.GetOptional(maxLoad),
            });
            if (parsed.GetValue(json))
            {
                terminal.WriteJsonLine(new { safe = verdict.IsSafe, verdict.PeakLoad, verdict.ProtectedPeakLoad, verdict.Faults });
            }
            else
            {
                VerdictReport.Write(terminal, verdict, update, parsed.GetValue(all));
                if (verdict.IsSafe && bursts is not null)
                {
                    terminal.Out.WriteLine(BurstReport.Peaks(bursts));
                }
            }

            return verdict.IsSafe ? ExitCode.Success : ExitCode.No;
        });
        return command;
    }

    private static (Verdict Verdict, Update? Update, BurstLoads? Bursts) Check(string[] paths, SafetyLimits limits)
    {
        switch (paths)
        {
            case [_] when limits.MaxLoad is not null:
                throw new InputException("--max-load", null, "it bounds an update, and a plan must fit its links; give FROM TO UPDATE");
            case [var planPath]:
                var plan = InputFiles.LoadPlan(planPath);
                return (PlanVerifier.Check(plan, limits), null, plan.Bursts);
            case [var fromPath, var toPath, var updatePath]:
                var (from, to) = InputFiles.LoadPlans(fromPath, toPath);
                var update = UpdateFile.Parse(InputText.Read(updatePath), updatePath);
                return (UpdateVerifier.Check(from, to, update, limits), update, null);
            default:
                throw new InputException("verify", null, $"{paths.Length} files are given; give one plan, or FROM TO UPDATE");
        }
    }
}
