using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

/// <summary>An update in rounds for people: the steps of each, and what it costs in rates.</summary>
internal static class RoundsReport
{
    public static void Write(Terminal terminal, UpdateInRounds update, Verdict verdict, bool all)
    {
        var rounds = Tables.Plural(update.Rounds.Length, "round");
        var opening = VerdictReport.Congests(update, verdict)
            ? $"An update in {rounds} that may congest links"
            : $"A safe update in {rounds}";
        terminal.Out.WriteLine($"{opening}; the tables cannot hold both plans at once. {VerdictReport.Peaks(verdict)}");
        terminal.WriteTop(
            "Rounds",
            [">Round", ">Steps", ">Traffic while it moves", ">Flows with a lowered rate"],
            [.. update.Rounds.Index()],
            round =>
            [
                $"{round.Index + 1}",
                $"{round.Item.Update.Steps}",
                Units.FormatRate(round.Item.Update.Stages[0].Flows.Sum(flow => flow.Tunnels.Sum(tunnel => tunnel.RateMbps))),
                $"{round.Item.Interim?.Flows.Count(planned => planned.Reason is not null) ?? 0:N0}",
            ],
            all);
    }
}
