using System.Globalization;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Bench.Allocate;

/// <summary>An allocator against the exact max-min rates at their lowest latency.</summary>
internal static class QualityPart
{
    private static readonly GeneratedCase[] Cases =
    [
        new("Geant2012"), new("Uninett2010"), new("Geant2012", 2, 0.4), new("AttMpls", 3), new("Abilene", 4, 2),
        new("BtNorthAmerica", 5, 0.7), new("Iij", 6, 1.5), new("Bellcanada", 7, 3),
    ];

    public static async Task RunAsync(AllocateRun run)
    {
        var table = MarkdownTable.Start(
            "Quality", "case", "flows", "exact rates", "fairness", "over 5% off", "traffic", "latency", "lowest latency", "tunnels a flow");
        foreach (var generated in run.CasesOr(Cases))
        {
            var (network, flows) = (await generated.WriteAsync(run.Workspace, run.Cancellation)).Read();
            var paths = new Planner().FindPaths(SiteView.Of(network), flows, run.Options, run.Cancellation);
            var published = generated is { Seed: 1, Load: 1 } ? SharedFolder.Find($"data/bench/{generated.Graph}.exact.csv") : null;
            var exact = Allocate(paths, published is null ? new ExactAllocator() : new GivenRates(ReadRates(published, flows)), run);
            var plan = Allocate(paths, Allocators.Create(run.Options), run);
            table.Add(
                $"{generated}",
                $"{flows.Length:N0}",
                published is null ? "`exact`" : "reference",
                $"{Scores.Fairness(plan, exact):0.0000}",
                Figures.Percent(Scores.FarOff(plan, exact)),
                Figures.Percent(Scores.CarriedMbps(plan) / Scores.CarriedMbps(exact)),
                Figures.Percent(Scores.MeanLatencyMs(plan) / Scores.MeanLatencyMs(exact)),
                $"{Scores.MeanLatencyMs(exact):0.000} ms",
                $"{Scores.TunnelsPerFlow(plan):0.000}");
        }

        table.Add("target", "", "", "≥ 0.997", "≤ 1%", "≥ 99%", "≤ 101%", "", "≤ 1.15");
    }

    private static Plan Allocate(PathSet paths, IAllocator allocator, AllocateRun run) =>
        AllocateRun.Verified(new Planner { CreateAllocator = _ => allocator }.Allocate(paths, run.Options, run.Cancellation));

    private static double[] ReadRates(string path, ImmutableArray<Flow> flows)
    {
        var rates = File.ReadLines(path).Skip(1).Select(line => line.Split(','))
            .ToDictionary(cells => (cells[0], cells[1]), cells => double.Parse(cells[2], CultureInfo.InvariantCulture));
        return [.. flows.Select(flow => rates[(flow.Source, flow.Destination)])];
    }

    /// <summary>Routes known rates, one for each flow of a case of one class, at the lowest latency.</summary>
    private sealed class GivenRates(double[] ratesMbps) : LinearAllocator
    {
        // The files have four decimals, and rates that were rounded up would not fit.
        private const double RoundingMbps = 1e-4;

        protected override IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken)
        {
            for (var flow = 0; flow < problem.FlowCount; flow++)
            {
                program.FloorMbps[flow] = program.CeilingMbps[flow] = Math.Max(0, ratesMbps[flow] - RoundingMbps);
            }

            yield return new(program.Shorten(cancellationToken), 1);
        }
    }
}
