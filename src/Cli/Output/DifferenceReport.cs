using Spectre.Console;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Cli.Output;

/// <summary>A line for each difference, marked as in a diff so that it needs no colour.</summary>
internal static class DifferenceReport
{
    public static void Write(Terminal terminal, IEnumerable<Difference> differences)
    {
        foreach (var (kind, part, name, detail) in differences)
        {
            var (mark, colour) = kind switch
            {
                DifferenceKind.Added => ('+', Color.Green),
                DifferenceKind.Removed => ('-', Color.Red),
                _ => ('~', Color.Yellow),
            };
            terminal.WriteText($"{mark} {part.Noun()}{(name is null ? "" : $" {name}")}{(detail is "" ? "" : $": {detail}")}", colour);
        }
    }
}
