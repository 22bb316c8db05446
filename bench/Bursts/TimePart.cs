using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;

namespace SwanOrleans.Bench.Bursts;

/// <summary>How long burst routes take to plan on a larger network, and how many move when demands drift.</summary>
internal static class TimePart
{
    private static readonly double[] Bursts = [1, 3, 30, 1e6];
    private static readonly double[] Drifts = [0.01, 0.2];

    public static Command Create()
    {
        var chosen = new Option<string>("--case") { Description = "GRAPH:SEED:LOAD.", DefaultValueFactory = _ => "Geant2012:1:0.1" };
        var command = new Command("time", "The time to plan burst routes, cold and after demands drift.") { chosen };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var workspace = new Workspace();
            var generated = GeneratedCase.Parse(parsed.GetRequiredValue(chosen));
            var (network, demands) = (await generated.WriteAsync(workspace, cancellationToken)).Read();
            var table = MarkdownTable.Start(
                $"Burst routes for {demands.Length:N0} flows of {generated}",
                ["bursts", "normal peak", "burst peak", "tunnels a flow", "cold", .. Drifts.Select(drift => $"{drift * 100}% drift")]);
            foreach (var bursts in Bursts)
            {
                var (random, rounds) = (new Random(generated.Seed), new Rounds(network, new() { Bursts = bursts }, cancellationToken));
                Flow[] flows = [.. demands.Select(flow => new Flow(flow.Key with { Class = TrafficClass.Interactive }, flow.DemandMbps)
                {
                    PeakMbps = flow.DemandMbps * (1 + (3 * random.NextDouble())),
                })];
                var cold = rounds.Next(flows);
                var warm = Drifts.Select(drift => rounds.Next(Array.ConvertAll(flows, flow => Drifted(flow, drift, random))));
                table.Add(
                [
                    bursts < flows.Length ? $"{bursts}" : "all",
                    Figures.Percent(cold.Plan.Bursts!.NormalPeakLoad),
                    Figures.Percent(cold.Plan.Bursts.BurstPeakLoad),
                    $"{cold.TunnelsPerFlow:0.00}",
                    Figures.Time(cold.Seconds),
                    .. warm.Select(round => $"{Figures.Time(round.Seconds)}, {round.Rerouted} rerouted"),
                ]);
            }
        });
        return command;
    }

    private static Flow Drifted(Flow flow, double drift, Random random)
    {
        var factor = 1 + (drift * ((2 * random.NextDouble()) - 1));
        return flow with { DemandMbps = flow.DemandMbps * factor, PeakMbps = flow.PeakMbps * factor };
    }
}
