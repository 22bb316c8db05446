using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

/// <summary>An update for people: what moves in each step.</summary>
internal static class UpdateReport
{
    private const double NegligibleMbps = 1e-4;

    public static void Write(Terminal terminal, StagedUpdate update, Verdict verdict, bool all)
    {
        terminal.Out.WriteLine($"A safe update in {Tables.Plural(update.Steps, "step")}. {VerdictReport.Peaks(verdict)}");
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
            step => [$"{step.Key}", $"{step.Count():N0}", Units.FormatRate(step.Sum(move => move.Mbps))],
            all);
        terminal.WriteTop(
            "Moves, largest first in each step",
            [">Step", "Flow", ">Moved", "Off", "Onto"],
            moves,
            move => [$"{move.Step}", move.Flow, Units.FormatRate(move.Mbps), move.Off, move.Onto],
            all);
    }

    private static IEnumerable<Move> MovesOf(int step, Stage before, Stage after)
    {
        var earlier = before.Flows.ToDictionary(flow => flow.Name, flow => flow.Tunnels);
        return after.Flows.Select(MoveOf).Where(move => move.Mbps > 0).OrderByDescending(move => move.Mbps);

        Move MoveOf(FlowSplit flow)
        {
            var changes = earlier.GetValueOrDefault(flow.Name, []).Select(tunnel => tunnel with { RateMbps = -tunnel.RateMbps })
                .Concat(flow.Tunnels)
                .AggregateBy(tunnel => tunnel.Route, 0.0, (sum, tunnel) => sum + tunnel.RateMbps)
                .Where(change => Math.Abs(change.Value) > NegligibleMbps)
                .ToLookup(change => change.Value > 0);
            return new Move(step, flow.Name, changes[true].Sum(change => change.Value), Routes(rising: false), Routes(rising: true));

            string Routes(bool rising) => string.Join("; ", changes[rising].Select(change => change.Key));
        }
    }

    private sealed record Move(int Step, string Flow, double Mbps, string Off, string Onto);
}
