using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

/// <summary>A staged update for people: what moves in each step.</summary>
internal static class StagedReport
{
    public static void Write(Terminal terminal, StagedUpdate update, Verdict verdict, bool all)
    {
        var steps = Tables.Plural(update.Steps, "step");
        var opening = VerdictReport.Congests(update, verdict)
            ? $"An update in {steps} that may congest links"
            : $"A safe update in {steps}";
        terminal.Out.WriteLine($"{opening}. {VerdictReport.Peaks(verdict)}");
        var moves = Enumerable.Range(1, update.Steps)
            .SelectMany(step => MovesOf(step, update.Stages[step - 1], update.Stages[step]))
            .ToList();
        if (moves is [])
        {
            terminal.Out.WriteLine("No traffic changes its tunnel.");
        }

        terminal.WriteTop(
            "Steps",
            [">Step", ">Flows that move", ">Traffic moved"],
            [.. moves.GroupBy(move => move.Step)],
            step => [$"{step.Key}", $"{step.Count():N0}", Units.FormatRate(step.Sum(move => move.Shift.Mbps))],
            all);
        terminal.WriteTop(
            "Moves, largest first in each step",
            [">Step", "Flow", ">Moved", "Off", "Onto"],
            moves,
            move => [$"{move.Step}", move.Flow, Units.FormatRate(move.Shift.Mbps), move.Shift.Off, move.Shift.Onto],
            all);
    }

    private static IEnumerable<(int Step, string Flow, Shift Shift)> MovesOf(int step, Stage before, Stage after)
    {
        var earlier = before.Flows.ToDictionary(flow => flow.Name, flow => flow.Tunnels);
        return after.Flows.Select(flow => (step, flow.Name, Shift: Shift.Between(earlier.GetValueOrDefault(flow.Name, []), flow.Tunnels)))
            .Where(move => move.Shift.Mbps > 0).OrderByDescending(move => move.Shift.Mbps);
    }
}
