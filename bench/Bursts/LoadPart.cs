using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Simulation.Studies.Bursts;

namespace SwanOrleans.Bench.Bursts;

/// <summary>The peak link load when each interval's real traffic takes routes that were planned before it (DUCE V-A).</summary>
internal static class LoadPart
{
    // No bursts leave only the program for the lowest peak load, with the same ties as DUCE.
    private static readonly PlanningOptions Balanced = new() { Bursts = 0 };

    public static Command Create()
    {
        var bursts = new Option<double[]>("--bursts") { Description = "May be repeated.", DefaultValueFactory = _ => [1, 2, 4] };
        var penalty = new Option<double>("--burst-penalty") { DefaultValueFactory = _ => Balanced.BurstPenalty };
        var command = new Command("load", "The peak link load on a measured day of Abilene.") { bursts, penalty };
        command.SetAction((parsed, cancellationToken) =>
        {
            var duce = Array.ConvertAll(
                parsed.GetRequiredValue(bursts), count => new PlanningOptions { Bursts = count, BurstPenalty = parsed.GetValue(penalty) });
            if (duce.SelectMany(options => options.Validate()).FirstOrDefault() is { } fault)
            {
                throw new BenchException(fault);
            }

            Run(duce, cancellationToken);
            return Task.CompletedTask;
        });
        return command;
    }

    private static void Run(PlanningOptions[] duce, CancellationToken cancellationToken)
    {
        var day = MeasuredDay.Read();
        var optimum = Play(Balanced, interval => interval.Known, isCold: true);
        var baseline = Play(Balanced, interval => interval.Last, isCold: true);
        var table = MarkdownTable.Start(
            $"Peak link load over {day.Intervals.Count} intervals",
            "routes", "mean", "highest", "over the optimum, mean", "95th percentile", "worst", "intervals below the baseline", "above it",
            "latency", "tunnels a flow", "flows rerouted a round", "a round, median", "longest");
        Add("the optimum, knowing the traffic", optimum);
        Add("shortest paths", Play(new(), interval => interval.Last, isCold: true));
        Add("baseline: lowest peak for the last interval", baseline);
        foreach (var options in duce)
        {
            Add($"DUCE, {options.Bursts} together", Play(options, interval => interval.Predicted, isCold: false));
        }

        Played[] Play(PlanningOptions options, Func<PredictedInterval, Flow[]> flowsOf, bool isCold)
        {
            var rounds = new Rounds(day.Network, options, cancellationToken) { IsCold = isCold };
            return [.. day.Intervals.Select(interval => Send(rounds.Next(flowsOf(interval)), interval.SentMbps))];
        }

        void Add(string name, Played[] played)
        {
            double[] excess = [.. played.Zip(optimum, (ours, best) => (ours.PeakLoad / best.PeakLoad) - 1)];
            double[] ratios = [.. played.Zip(baseline, (ours, theirs) => ours.PeakLoad / theirs.PeakLoad)];
            table.Add(
                name,
                Figures.Percent(played.Average(one => one.PeakLoad)),
                Figures.Percent(played.Max(one => one.PeakLoad)),
                Figures.Percent(excess.Average()),
                Figures.Percent(Figures.Percentile(excess, 0.95)),
                Figures.Percent(excess.Max()),
                $"{ratios.Count(ratio => ratio < 0.999)}",
                $"{ratios.Count(ratio => ratio > 1.001)}",
                $"{played.Average(one => one.LatencyMs):0.00} ms",
                $"{played.Average(one => one.Round.TunnelsPerFlow):0.00}",
                $"{played.Average(one => one.Round.Rerouted):0.0}",
                Figures.Time(Figures.Median(played.Select(one => one.Round.Seconds))),
                Figures.Time(played.Max(one => one.Round.Seconds)));
        }
    }

    private static Played Send(PlannedRound round, double[] sentMbps)
    {
        var (peakLoad, latencyMs) = Playback.Of(round.Plan, sentMbps);
        return new(round, peakLoad, latencyMs);
    }

    private sealed record Played(PlannedRound Round, double PeakLoad, double LatencyMs);
}
