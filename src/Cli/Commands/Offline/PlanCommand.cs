using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Plans;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;

namespace SwanOrleans.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var (input, exports) = (new PlanningCase(), new PlanExports());
        var (json, all) = (SharedOptions.Json(), SharedOptions.All());
        var from = new Option<string>("--from")
        {
            Description = "Start from this plan, and keep its tunnels and splits where they are as good as new ones.",
            HelpName = "PLAN",
        };
        var budget = SharedOptions.Duration("--budget", "Stop allocating after this long, with a plan that may be less fair.");
        var explain = new Option<bool>("--explain") { Description = "With --json, add why flows fall short and which upgrades help." };
        var upgrades = SharedOptions.Whole(
            "--upgrades",
            "How many links to try doubling, each by one more allocation. [default: up to 12, and fewer on a large network]");

        var command = new Command("plan", "Decide how much each flow may send, and by which tunnels.");
        input.AddTo(command);
        Array.ForEach<Option>([from, budget, explain, upgrades, .. exports.Options, all, json], command.Add);
        command.SetAction(parsed =>
        {
            using var run = new PlanRun(terminal, input.Planning.Read(parsed));
            exports.Check(parsed, [.. input.Files.Files(parsed).Append(parsed.GetValue(from)).OfType<string>()]);
            var (sites, interval) = input.Load(parsed, terminal);
            var previous = parsed.GetValue(from) is { } path ? LoadPrevious(path, sites.Network, terminal) : null;
            if (run.Make(sites, Flow.Aggregate(interval.Demands), previous, parsed.GetOptional(budget)) is not { Plan: var plan } baseline)
            {
                return ExitCode.No;
            }

            BurstReport.Warn(terminal, plan, input.Files.HasMix(parsed));
            var isExplained = !parsed.GetValue(json) || parsed.GetValue(explain) || parsed.GetOptional(upgrades) is not null;
            var usualTrials = isExplained && parsed.GetOptional(budget) is null ? Explainer.UsualTrials(baseline) : 0;
            var explanation = isExplained || exports.NeedShortfalls(parsed)
                ? run.Explain(baseline, parsed.GetOptional(upgrades) ?? usualTrials)
                : null;
            exports.Write(parsed, plan, explanation);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => PlanFile.Write(plan, isExplained ? explanation : null, stream));
            }
            else
            {
                PlanReport.Write(terminal, plan, interval.Time, parsed.GetValue(all));
                ExplanationReport.Write(terminal, explanation!, parsed.GetValue(all));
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
