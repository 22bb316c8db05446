using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new PlanningCase();
        var (json, all) = (SharedOptions.Json(), SharedOptions.All());
        var from = new Option<string>("--from")
        {
            Description = "Start from this plan, and keep its tunnels and splits where they are as good as new ones.",
            HelpName = "PLAN",
        };
        var budget = SharedOptions.Duration("--budget", "Stop allocating after this long, with a plan that may be less fair.");

        var command = new Command("plan", "Decide how much each flow may send, and by which tunnels.");
        input.AddTo(command);
        Array.ForEach<Option>([from, budget, all, json], command.Add);
        command.SetAction(parsed =>
        {
            var options = input.Planning.Read(parsed);
            using var run = new PlanRun(terminal, options);
            var (sites, interval) = input.Load(parsed, terminal);
            var previous = parsed.GetValue(from) is { } path ? LoadPrevious(path, sites.Network, terminal) : null;
            var plan = run.Make(sites, Flow.Aggregate(interval.Demands), previous, parsed.GetOptional(budget));
            var limits = new SafetyLimits { Scratch = options.Scratch, Rules = options.Rules, RulesOf = sites.RulesOf };
            if (!terminal.Passes(PlanVerifier.Check(plan, limits), "plan"))
            {
                return ExitCode.No;
            }

            BurstReport.Warn(terminal, plan, input.Files.HasMix(parsed));
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => PlanFile.Write(plan, stream));
            }
            else
            {
                PlanReport.Write(terminal, plan, interval.Time, parsed.GetValue(all));
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static Plan LoadPrevious(string path, Network network, Terminal terminal)
    {
        var previous = InputFiles.LoadPlan(path);
        if (!previous.Flows.IsEmpty && previous.Flows.All(planned => network.FindSite(planned.Flow.Source) is null))
        {
            terminal.Warn($"{path}: none of its flows starts at a site of this network, so nothing of it is kept");
        }

        return previous;
    }
}
