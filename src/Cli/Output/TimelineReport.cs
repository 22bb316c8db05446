using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

/// <summary>A dynamic update for people: when each flow moves, and which had to slow down.</summary>
internal static class TimelineReport
{
    public static void Write(Terminal terminal, Plan from, Plan to, DynamicUpdate update, Verdict verdict, bool all)
    {
        var rows = Rows(from, to, update);
        var finishedMs = update.Moves.Select(move => move.EndMs).DefaultIfEmpty().Max();
        terminal.Out.WriteLine(
            $"A safe update in {Tables.Plural(rows.Count, "move")}, finished at {Time(finishedMs)}. {VerdictReport.Peaks(verdict)}");
        if (rows is [])
        {
            terminal.Out.WriteLine("No traffic changes its tunnel.");
        }

        terminal.WriteTop(
            "Flows that are limited to make room",
            ["Flow", ">Held at", ">Lowest", ">From", ">Until"],
            [.. rows.Where(row => row.IsLimited || row.WasLimited).GroupBy(row => row.Move.Flow)],
            flow =>
            [
                flow.Key, Units.FormatRate(flow.First().HeldMbps), Units.FormatRate(flow.Min(row => Rate(row.Move.Tunnels))),
                Time(flow.First().Move.StartMs), Time(flow.Last().Move.EndMs),
            ],
            all);
        terminal.WriteTop(
            "Moves, in order of time",
            [">Start", ">End", "Flow", "Change", "Off", "Onto"],
            rows,
            row => [Time(row.Move.StartMs), Time(row.Move.EndMs), row.Move.Flow, row.Change, row.Shift.Off, row.Shift.Onto],
            all);
    }

    private static List<Row> Rows(Plan from, Plan to, DynamicUpdate update)
    {
        var newMbps = to.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.RateMbps);
        var held = from.Flows.Select(planned => planned.At(Math.Min(planned.RateMbps, newMbps.GetValueOrDefault(planned.Flow.Name))))
            .ToDictionary(planned => planned.Flow.Name);
        var now = held.ToDictionary(flow => flow.Key, flow => flow.Value.Tunnels);
        var rows = new List<Row>();
        foreach (var move in update.Moves.OrderBy(move => move.StartMs))
        {
            rows.Add(new Row(move, now.GetValueOrDefault(move.Flow, []), held.GetValueOrDefault(move.Flow)?.RateMbps ?? 0));
            now[move.Flow] = move.Tunnels;
        }

        return rows;
    }

    private static string Time(double ms) => $"{ms:#,0.###} ms";

    private static double Rate(ImmutableArray<Tunnel> tunnels) => tunnels.Sum(tunnel => tunnel.RateMbps);

    private static bool IsBelow(double rateMbps, double otherMbps) => rateMbps < (otherMbps * (1 - 1e-6)) - Shift.NegligibleMbps;

    private sealed record Row(Move Move, ImmutableArray<Tunnel> Before, double HeldMbps)
    {
        public Shift Shift => field ??= Shift.Between(Before, Move.Tunnels);

        public bool WasLimited => IsBelow(Rate(Before), HeldMbps);

        public bool IsLimited => IsBelow(Rate(Move.Tunnels), HeldMbps);

        public string Change =>
            IsBelow(Rate(Move.Tunnels), Rate(Before)) ? $"limit to {Units.FormatRate(Rate(Move.Tunnels))}"
            : IsBelow(Rate(Before), Rate(Move.Tunnels)) ? $"raise to {Units.FormatRate(Rate(Move.Tunnels))}"
            : $"move {Units.FormatRate(Shift.Mbps)}";
    }
}
