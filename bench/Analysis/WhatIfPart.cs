using System.CommandLine;
using System.Text.Json;
using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Analysis;

/// <summary>The whole of <c>swan whatif</c>, from the start of its process to the end.</summary>
internal static class WhatIfPart
{
    private const int Runs = 3;

    private static readonly string[] Mixes = ["0/0/100", "10/30/60"];

    public static Command Create()
    {
        var chosen = new Option<string>("--case") { Description = "GRAPH:SEED:LOAD.", DefaultValueFactory = _ => "Geant2012:1:1" };
        var command = new Command("whatif", "The time to try every single failure.") { chosen };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var workspace = new Workspace();
            var generated = GeneratedCase.Parse(parsed.GetRequiredValue(chosen));
            var files = await generated.WriteAsync(workspace, cancellationToken);
            var table = MarkdownTable.Start("What-if", "case", "classes", "failures", "whole command", "peak memory");
            foreach (var mix in Mixes)
            {
                var demands = mix == Mixes[0] ? files.DemandsPath : WithoutClass(files.DemandsPath, workspace);
                var swan = MeasuredProcess.Swan("whatif", files.NetworkPath, demands, "--mix", mix, "--json") with
                {
                    OutputPath = workspace.NewPath("whatif.json"),
                };
                var runs = new List<ProcessResult>();
                while (runs.Count < Runs)
                {
                    runs.Add(await swan.RunAsync(cancellationToken));
                }

                using var report = JsonDocument.Parse(await File.ReadAllBytesAsync(swan.OutputPath, cancellationToken));
                table.Add(
                    $"{generated}",
                    mix,
                    $"{report.RootElement.GetProperty("failures").GetArrayLength():N0}",
                    Figures.Time(Figures.Median(runs.Select(run => run.Seconds))),
                    $"{runs.Max(run => run.PeakBytes) / 1e6:0} MB");
            }

            table.Add("target", Mixes[0], "", "< 10 s");
        });
        return command;
    }

    // A generated case calls all its traffic background, and --mix divides only rows that state no class.
    private static string WithoutClass(string demandsPath, Workspace workspace)
    {
        var path = workspace.NewPath("demands.csv");
        File.WriteAllLines(path, File.ReadLines(demandsPath).Select(line => line.Split(',')).Select(row => $"{row[0]},{row[1]},{row[^1]}"));
        return path;
    }
}
