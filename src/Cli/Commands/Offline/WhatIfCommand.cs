using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Plans;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Commands;

internal static class WhatIfCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new PlanningCase();
        var (json, all) = (SharedOptions.Json(), SharedOptions.All());
        var csv = new Option<bool>("--csv") { Description = "Print CSV, and nothing else, on standard output." };
        var only = new Option<string[]>("--only")
        {
            Description = "Try just this site, switch, link ('a>b') or risk group. May be repeated.",
            HelpName = "NAME",
        };

        var command = new Command("whatif", "Fail each link, site and risk group in turn, and list what is lost, worst first.");
        input.AddTo(command);
        Array.ForEach<Option>([only, all, json, csv], command.Add);

        // The action is not asynchronous, so Ctrl-C ends the process at once, even inside a solver.
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(json) && parsed.GetValue(csv))
            {
                throw new InputException("--csv", null, "it cannot share standard output with --json; give one of the two");
            }

            using var run = new PlanRun(terminal, input.Planning.Read(parsed));
            var (sites, interval) = input.Load(parsed, terminal);
            var names = PlanningCase.Known(sites.Network, parsed, only);
            if (run.Make(sites, Flow.Aggregate(interval.Demands)) is not { } baseline)
            {
                return ExitCode.No;
            }

            var report = run.Fail(baseline, names);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => AnalysisJson.Write(report, stream));
            }
            else if (parsed.GetValue(csv))
            {
                PlanCsv.WriteFailures(report, terminal.Out);
            }
            else
            {
                FailureReport.Write(terminal, report, parsed.GetValue(all));
            }

            return ExitCode.Success;
        });
        return command;
    }
}
