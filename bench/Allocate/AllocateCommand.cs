using System.CommandLine;
using SwanOrleans.Bench.Allocate.Peers;
using SwanOrleans.Bench.Common;
using SwanOrleans.Planning;

namespace SwanOrleans.Bench.Allocate;

internal static class AllocateCommand
{
    private static readonly OrderedDictionary<string, Func<AllocateRun, Task>> Parts = new()
    {
        ["quality"] = QualityPart.RunAsync,
        ["speed"] = SpeedPart.RunAsync,
        ["warm"] = WarmPart.RunAsync,
        ["scale"] = ScalePart.RunAsync,
        ["rules"] = RulesPart.RunAsync,
    };

    public static Command Create()
    {
        var parts = new Argument<string[]>("parts") { Description = "The parts to run. [default: all]" }
            .AcceptOnlyFromAmong([.. Parts.Keys]);
        var allocator = new Option<string>("--allocator")
        {
            Description = "The allocator to measure.",
            DefaultValueFactory = _ => new PlanningOptions().Allocator,
        }.AcceptOnlyFromAmong([.. PlanningOptions.AllocatorNames]);
        var cases = new Option<string[]>("--case") { Description = "GRAPH:SEED:LOAD, in place of a part's own cases. May be repeated." };
        var patience = new Option<int>("--patience") { Description = "The seconds that any peer may take.", DefaultValueFactory = _ => 45 };
        var swan = new Option<FileInfo>("--swan") { Description = "The swan program to time. [default: the one built with this]" };

        var command = new Command("allocate", "Fairness, speed and scale of an allocator.")
        {
            parts, allocator, cases, patience, swan.AcceptExistingOnly(), PeerProcess.CreateCommand(),
        };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var workspace = new Workspace();
            var run = new AllocateRun(parsed.GetRequiredValue(allocator), workspace, cancellationToken)
            {
                ChosenCases = [.. (parsed.GetValue(cases) ?? []).Select(GeneratedCase.Parse)],
                PatienceSeconds = parsed.GetValue(patience) is > 0 and <= 86_400 and var seconds
                    ? seconds
                    : throw new BenchException("--patience must be from 1 to 86400 seconds."),
                Swan = parsed.GetValue(swan)?.FullName ?? MeasuredProcess.Beside("swan"),
            };
            Console.WriteLine($"The allocator `{run.Allocator}` on {Figures.Machine}.");
            foreach (var part in parsed.GetValue(parts) is [_, ..] chosen ? chosen : [.. Parts.Keys])
            {
                await Parts[part](run);
            }
        });
        return command;
    }
}
