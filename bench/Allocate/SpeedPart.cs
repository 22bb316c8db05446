using SwanOrleans.Bench.Allocate.Peers;
using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Allocate;

/// <summary>The time to allocate in a fresh process, beside that of the peers.</summary>
internal static class SpeedPart
{
    private static readonly Dictionary<GeneratedCase, int> Targets = new() { [new("Uninett2010")] = 15, [new("UsCarrier")] = 40 };

    public static async Task RunAsync(AllocateRun run)
    {
        var table = MarkdownTable.Start(
            "Speed", ["case", "flows", $"`{run.Allocator}`", .. PeerProcess.Names, "times faster than the best", "target"]);
        foreach (var generated in run.CasesOr([.. Targets.Keys]))
        {
            var files = await generated.WriteAsync(run.Workspace, run.Cancellation);
            var (plan, seconds) = await run.TimeFreshAsync(files);
            var (bestSeconds, anyFinished) = (run.PatienceSeconds, false);
            var cells = new List<string>();
            foreach (var peer in PeerProcess.Names)
            {
                var peerSeconds = await PeerProcess.TimeAsync(peer, files, bestSeconds, run);
                cells.Add(peerSeconds is { } taken ? Figures.Time(taken) : $"> {Figures.Time(bestSeconds)}");
                bestSeconds = Math.Min(bestSeconds, peerSeconds ?? bestSeconds);
                anyFinished |= peerSeconds is not null;
            }

            table.Add(
            [
                $"{generated}",
                $"{plan.Flows.Length:N0}",
                Figures.Time(seconds),
                .. cells,
                $"{(anyFinished ? "" : "> ")}{bestSeconds / seconds:0.0}",
                Targets.TryGetValue(generated, out var target) ? $"≥ {target}" : "",
            ]);
        }
    }
}
