using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Tunnels;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Commands;

internal static class UpdateCommand
{
    public static Command Create(Terminal terminal)
    {
        var fromFile = new Argument<string>("from") { Description = "The plan in force, as 'swan plan --json' prints it." };
        var toFile = new Argument<string>("to") { Description = "The plan to reach." };
        var (methods, json, all) = (new MethodOptions(), SharedOptions.Json(), SharedOptions.All());
        var command = new Command("update", "Find a way from one plan to another that is safe in whatever order switches act.")
        {
            fromFile, toFile,
        };
        methods.AddTo(command);
        command.Add(all);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var (fromPath, toPath) = (parsed.GetRequiredValue(fromFile), parsed.GetRequiredValue(toFile));
            var (from, to) = InputFiles.LoadPlans(fromPath, toPath);
            var options = methods.Read(parsed, terminal, from.Links.Concat(to.Links));
            var rules = methods.RulesOfRounds(parsed);
            var outcome = Find(from, to, options, rules, $"{fromPath} and {toPath}");
            if (!outcome.IsFound)
            {
                terminal.Fail(outcome.Refusal);
                return ExitCode.No;
            }

            var update = outcome.Update;
            var limits = new SafetyLimits { Scratch = options.Scratch, MaxLoad = options.MaxLoad, Rules = rules };
            var verdict = UpdateVerifier.Check(from, to, update, limits);
            if (!terminal.Passes(verdict, "update"))
            {
                return ExitCode.No;
            }

            if (methods.DotPath(parsed) is { } dotPath)
            {
                OutputFile.Write(dotPath, UpdatePlanner.DependencyGraphDot(from, to, options), fromPath, toPath);
            }

            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => UpdateFile.Write(update, stream));
            }
            else if (update is UpdateInRounds rounds)
            {
                RoundsReport.Write(terminal, rounds, verdict, parsed.GetValue(all));
            }
            else if (update is StagedUpdate staged)
            {
                StagedReport.Write(terminal, staged, verdict, parsed.GetValue(all));
            }
            else
            {
                TimelineReport.Write(terminal, from, to, (DynamicUpdate)update, verdict, parsed.GetValue(all));
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static UpdateOutcome Find(Plan from, Plan to, UpdateOptions options, int? rules, string source)
    {
        try
        {
            return rules is null
                ? UpdatePlanner.Plan(from, to, options)
                : RoundsPlanner.Plan(from, to, options, _ => rules, new RuleCosts(), CancellationToken.None);
        }
        catch (ArgumentException error)
        {
            // A plan is malformed, or the two contradict each other.
            throw new InputException(source, null, error.Message);
        }
    }
}
