using System.CommandLine;
using System.Text;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Simulation;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (input, planning, timeline, json) = (new CaseOptions(), new AllocationOptions(), new TimelineOptions(), SharedOptions.Json());
        var studies = new Option<string[]>("--study")
        {
            Description = $"What to find out: {string.Join(", ", Simulator.StudyNames)}. Repeatable. [default: {Simulator.UsualStudy}]",
            HelpName = "NAME",
        };
        var page = new Option<string>("--report") { Description = "Also write the report, as one HTML file.", HelpName = "FILE.html" };
        var csv = new Option<string>("--csv") { Description = "Also write its figures as CSV.", HelpName = "FILE" };
        var trials = SharedOptions.Count("--trials", "How many cases a study that samples takes. [default: as the study says]");
        var seed = new Option<int>("--seed") { Description = "Seeds all that is left to chance.", DefaultValueFactory = _ => 1 };

        var command = new Command("simulate", "Show how much more a network would carry with SWAN, or repeat a paper's experiment on it.");
        input.AddTo(command);
        Array.ForEach<Option>([studies, page, csv, json, trials, seed], command.Add);
        timeline.AddTo(command);
        planning.AddTo(command);

        // The action is not asynchronous, so Ctrl-C ends the process at once, even inside a solver.
        command.SetAction(parsed =>
        {
            foreach (var path in new[] { page, csv }.Select(parsed.GetValue).OfType<string>())
            {
                OutputFile.Check(path, input.Files(parsed));
            }

            var (network, intervals) = input.Load(parsed, terminal);
            var scenario = new Scenario(network, intervals)
            {
                Planning = planning.Read(parsed),
                Seed = parsed.GetValue(seed),
                Trials = parsed.GetOptional(trials),
            };
            var report = Run(terminal, timeline.Apply(parsed, scenario), parsed.GetValue(studies) ?? []);
            Save(page, ReportPage.Write);
            Save(csv, ReportCsv.Write);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => stream.Write(Encoding.UTF8.GetBytes(ReportJson.Write(report))));
            }
            else
            {
                Print(terminal, report);
            }

            return ExitCode.Success;

            void Save(Option<string> file, Func<Report, string> write)
            {
                if (parsed.GetValue(file) is { } path)
                {
                    OutputFile.Write(path, write(report), input.Files(parsed));
                }
            }
        });
        return command;
    }

    private static Report Run(Terminal terminal, Scenario scenario, string[] studies)
    {
        using var progress = new ProgressLines(terminal, TimeProvider.System);
        try
        {
            return Simulator.Run(scenario, studies, name => progress.WithTimeLeft($"Simulating {name}"), CancellationToken.None);
        }
        catch (ScenarioException unfit)
        {
            throw new InputException("simulate", null, unfit.Message);
        }
    }

    private static string[] Row(MethodFigures method)
    {
        return
        [
            method.Key,
            Cell("admissibleScale", scale => $"{scale:G4}"),
            Cell("admissibleMbps", Units.FormatRate),
            Cell("shareOfOptimum", Tables.Percent),
            Cell("meanWaitSeconds", seconds => $"{seconds:N0} s"),
        ];

        string Cell(string key, Func<double, string> format) => method.Figures.TryGetValue(key, out var value) ? format(value) : "";
    }

    private static void Print(Terminal terminal, Report report)
    {
        terminal.Out.WriteLine(Printable.Escape(report.Answer));
        if (!report.Methods.IsEmpty)
        {
            string[] headings = ["Method", ">Admissible scale", ">Mean demand", ">Of the optimum", ">Mean wait"];
            terminal.WriteTable(headings, report.Methods.Select(Row));
        }

        foreach (var study in report.Studies)
        {
            terminal.Out.WriteLine($"\n{Printable.Escape(study.Title)}\n{Printable.Escape(study.Finding)}");
            foreach (var (measure, paper, ours) in study.Headlines)
            {
                terminal.Out.WriteLine(Printable.Escape($"  {measure}: {ours} (the paper: {paper})"));
            }
        }
    }
}
