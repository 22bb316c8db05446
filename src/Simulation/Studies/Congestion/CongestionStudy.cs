using SwanOrleans.Planning.Updates.Congestion;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>The sizes of update that are compared.</summary>
/// <param name="Flows">In rising order. Each is run with <paramref name="UsualStages"/>.</param>
/// <param name="SweptFlows">Those of them that are run with each number of stages up to <paramref name="MostStages"/>.</param>
internal sealed record Grid(int[] Flows, int UsualStages, int[] SweptFlows, int MostStages)
{
    public static Grid Usual { get; } = new([100, 500, 1000, 2000], UsualStages: 3, SweptFlows: [100, 500], MostStages: 4);

    /// <summary>Where the paper's figures are compared.</summary>
    public int MostFlows => Flows[^1];

    public IEnumerable<int> StagesAt(int flows) => SweptFlows.Contains(flows) ? Enumerable.Range(1, MostStages) : [UsualStages];
}

/// <summary>One random update, by every method.</summary>
internal sealed record Sample(int Flows, Dictionary<int, Comparison> ByStages, BoundedComparison Bounded);

/// <summary>Section 7 of the congestion-minimizing update paper.</summary>
internal sealed class CongestionStudy(Grid grid) : IStudy
{
    private const int UsualTrials = 2;

    public string Name => "congestion";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        var (source, trials) = (new RandomFlows(scenario, cancellationToken), scenario.Trials ?? UsualTrials);
        var samples = new Stint(scenario.Threads, progress, 0, 1).MapSeeded(trials * grid.Flows.Length, scenario.Seed, Measure);
        if (samples.All(sample => sample.ByStages[grid.UsualStages].OneShot.RuleOperations == 0))
        {
            throw new ScenarioException(
                "No flow changes its path, so there is no update to compare. Raise the demands with --scale until links fill.");
        }

        var findings = new CongestionFindings(grid, samples);
        return new("Congestion-minimizing updates", findings.Answer(), [findings.Peaks(), findings.Overhead()])
        {
            Notes = [.. Assumptions(trials), .. findings.Shortfalls()],
        };

        Sample Measure(int index, Random random)
        {
            var flows = grid.Flows[index % grid.Flows.Length];
            var change = source.Draw(flows, random, cancellationToken);
            var methods = new PeakComparison(change.From, change.To, random.Next(), cancellationToken);
            var byStages = grid.StagesAt(flows).ToDictionary(stages => stages, stages => Comparison.Of(methods, change.To.Links, stages));
            return new(flows, byStages, BoundedComparison.Of(methods, change, cancellationToken));
        }
    }

    private static string[] Assumptions(int trials) =>
    [
        $"Each point is a mean over random updates, {trials} in all, and rounding is drawn {Comparison.Draws} times in each.",
        "Flows fall on pairs in proportion to the busiest interval's demands, and every second one is unsplittable. Their sizes, and "
            + $"the change that causes the update, are log-normal with a deviation of {RandomFlows.Spread}. The paper does not give "
            + "its own. It has 2,000 flows and 3 stages on its fat-tree, and 4,000 flows and 4 stages on its scale-free network.",
        "Both plans are made afresh by the chosen allocator, where the paper maximizes utilization. Flows are held at the lower of "
            + "their rates, and all are scaled so that the fullest link of either plan is at 100%.",
        "Between stages a flow may use only the tunnels of its two plans.",
        "Greedy is the method min-congestion, which goes beyond the paper's: it chooses a flow's tunnels for all stages together, "
            + "keeps the best of several roundings, and fits the splittable flows again.",
        $"SWAN carries {BoundedComparison.Vacant * 100:0}% less traffic, which leaves its scratch capacity, and may split every flow.",
    ];
}
