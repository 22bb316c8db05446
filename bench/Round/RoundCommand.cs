using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Contracts;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Bench.Round;

internal static class RoundCommand
{
    public static Command Create()
    {
        var methods = new Argument<string[]>("methods") { Description = "The update methods.", DefaultValueFactory = _ => [Policy.Dynamic] }
            .AcceptOnlyFromAmong([.. UpdatePlanner.Methods]);
        var rounds = new Option<int>("--rounds") { Description = "How many rounds to time.", DefaultValueFactory = _ => 100 };
        var command = new Command("round", "Times live rounds on Abilene, until every host has its new rate.") { methods, rounds };
        command.SetAction(async (parsed, stopping) =>
        {
            var count = parsed.GetValue(rounds) is >= 1 and var given ? given : throw new BenchException("--rounds must be at least 1.");
            Console.WriteLine(Figures.Machine);
            var table = MarkdownTable.Start("A live round", "method", "rounds", "median", "99th percentile", "operations a round");
            foreach (var method in parsed.GetRequiredValue(methods))
            {
                var timed = await TimedRounds.RunAsync(method, count, stopping);
                double[] seconds = [.. timed.Select(round => round.Seconds)];
                table.Add(
                    $"`{method}`",
                    $"{count}",
                    Figures.Time(Figures.Median(seconds)),
                    Figures.Time(Figures.Percentile(seconds, 0.99)),
                    $"{timed.Average(round => round.Operations):0}");
            }
        });
        return command;
    }
}
