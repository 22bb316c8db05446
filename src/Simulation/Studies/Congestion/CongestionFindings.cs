using SwanOrleans.Planning.Updates.Congestion;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>The paper's Figures 5 to 8, from the samples.</summary>
internal sealed class CongestionFindings(Grid grid, Sample[] samples)
{
    private const string Insertion = "iterative insertion";
    private const string Swan = "staged (SWAN)";

    private static readonly Axis Flows = new("flows", "") { IsLogarithmic = true };
    private static readonly Axis Stages = new("stages between the plans", "");
    private static readonly Axis Peak = new("peak load", "%");
    private static readonly Axis Operations = new("rule operations", "");

    // One case without a proved optimum takes the exact solution's point out, since a mean of the others would not compare.
    private static readonly (string Name, Func<Comparison, Cost?> Of)[] Methods =
    [
        ("one shot", at => at.OneShot),
        ("randomized rounding", at => at.Rounding),
        ("greedy improvement", at => at.Greedy),
        (Insertion, at => at.Insertion),
        ("exact", at => at.IsProved ? at.Exact : null),
    ];

    public string Answer() => $"With {grid.MostFlows:N0} flows, {grid.UsualStages} stages of greedy improvement take the peak load of "
        + $"an update from {Usual(at => at.OneShot.PeakLoad) * 100:0}% in one shot to {Usual(at => at.Greedy.PeakLoad) * 100:0}%.";

    public Study Peaks()
    {
        var oneShot = Usual(at => at.OneShot.PeakLoad);
        var (rounding, greedy) = (Usual(at => at.Rounding.PeakLoad), Usual(at => at.Greedy.PeakLoad));
        var proved = samples.SelectMany(sample => sample.ByStages.Values).Where(at => at.IsProved).ToList();
        var gaps = proved.ConvertAll(at => Math.Max(0, (at.Greedy.PeakLoad / at.Exact!.PeakLoad) - 1) * 100);
        (string, Func<Comparison, double>)[] peaks = [.. Each(cost => cost.PeakLoad * 100), ("lower bound", at => at.LowerBound * 100)];
        var finding = $"At {grid.MostFlows:N0} flows the peak is {oneShot * 100:0.0}% in one shot, {rounding * 100:0.0}% by rounding, "
            + $"{Usual(at => at.Insertion.PeakLoad) * 100:0.0}% by insertion and {greedy * 100:0.0}% by greedy improvement. "
            + $"No update in {grid.UsualStages} stages can be below {Usual(at => at.LowerBound) * 100:0.0}%.";
        Figure[] figures =
        [
            ByFlows("peak-by-flows", "Peak load", Peak, peaks),
            .. ByStages("peak-by-stages", "Peak load", Peak, peaks),
            ByFlows("congested-flows", "Flows that may meet congestion", new("congested flows", ""), Each(cost => cost.CongestedFlows)),
        ];
        return new("congestion-peak", "Congestion during an update", finding, [.. figures])
        {
            Headlines =
            [
                new("Peak load of greedy against one shot", "32.3% less", Words.Against(greedy, oneShot)),
                new("Peak load of rounding against one shot", "29.1% less", Words.Against(rounding, oneShot)),
                new("Peak load of greedy against rounding", "up to 5% less", Words.Against(greedy, rounding)),
                new("Peak load of greedy against the exact solution", "near it", gaps is []
                    ? "no optimum was proved"
                    : $"{gaps.Average():0.0}% more, and at most {gaps.Max():0.0}%, in the {gaps.Count} cases with a proved optimum"),
                new("Congested flows of greedy against rounding", "23% less",
                    Words.Against(Usual(at => at.Greedy.CongestedFlows), Usual(at => at.Rounding.CongestedFlows))),
            ],
        };
    }

    public Study Overhead()
    {
        static double SwanOperations(BoundedComparison at) => at.Swan?.RuleOperations ?? double.NaN;
        static double SwanStages(BoundedComparison at) => at.Swan?.Stages ?? double.NaN;
        Series Line(string name, Func<BoundedComparison, double> of) =>
            new(name, [.. grid.Flows.Select(flows => new Point(flows, Bounded(flows, of)))]);

        var most = grid.Flows.LastOrDefault(flows => !double.IsNaN(Bounded(flows, SwanStages)), grid.MostFlows);
        var (greedy, swan) = (Mean(most, grid.UsualStages, at => at.Greedy.RuleOperations), Bounded(most, SwanOperations));
        var (inserted, staged) = (Bounded(most, at => at.Insertion.Stages), Bounded(most, SwanStages));
        var reached = Bounded(most, at => at.Insertion.PeakLoad);
        var operations = ByFlows("operations-by-flows", "Rule operations", Operations, Each(cost => cost.RuleOperations));
        var bound = $"{BoundedComparison.MaxLoad * 100:0}%";
        Figure[] figures =
        [
            operations with { Series = operations.Series.Add(Line(Swan, SwanOperations)) },
            .. ByStages("operations-by-stages", "Rule operations", Operations, Each(cost => cost.RuleOperations)),
            new("stages", $"Stages for a peak of {bound} by insertion, and of 100% by SWAN", FigureKind.Lines, Flows, Stages,
                [Line(Insertion, at => at.Insertion.Stages), Line(Swan, SwanStages)]),
        ];
        var finding = $"At {most:N0} flows, greedy improvement takes {greedy:N0} rule operations, one shot "
            + $"{Mean(most, grid.UsualStages, at => at.OneShot.RuleOperations):N0}, and SWAN "
            + (double.IsNaN(swan) ? "was not solved." : $"{swan:N0}.");
        return new("congestion-overhead", "Rule operations and stages", finding, [.. figures])
        {
            Headlines =
            [
                new("Rule operations of greedy against SWAN", "almost 50% less, at 6,000 flows",
                    $"{Words.Against(greedy, swan)}, at {most:N0} flows"),
                new($"Stages of insertion to {bound} against SWAN", "50% less, at 4,000 flows",
                    reached <= BoundedComparison.MaxLoad + PeakComparison.Precision
                        ? $"{inserted:0.0} against {staged:0.0}, at {most:N0} flows"
                        : $"not comparable: at {most:N0} flows insertion gets no lower than {reached * 100:0}%"),
            ],
        };
    }

    /// <summary>Where a method did not reach what was asked of it.</summary>
    public IEnumerable<string> Shortfalls()
    {
        string Where(Func<Comparison, bool> holds) => string.Join("; ", samples
            .SelectMany(sample => sample.ByStages.Where(at => holds(at.Value)), (sample, at) => (sample.Flows, Stages: at.Key))
            .Distinct().Order().GroupBy(size => size.Flows, size => size.Stages)
            .Select(sizes => $"{sizes.Key:N0} flows (stages: {string.Join(", ", sizes)})"));

        yield return "The exact solution is plotted only where every update has a proved optimum. The lower bound lets all flows be split.";
        if (Where(at => at.Exact is null) is [_, ..] tooLarge)
        {
            yield return $"The integer program was not tried where unsplittable flows with a choice, times the stages, exceed "
                + $"{Comparison.LargestExact}, as in updates of {tooLarge}.";
        }

        if (Where(at => at is { Exact: not null, IsProved: false }) is [_, ..] stopped)
        {
            yield return $"Branch and bound stopped at {Comparison.MostNodes} nodes with no proof in updates of {stopped}.";
        }

        if (samples.Count(sample => sample.Bounded.Swan is null) is > 0 and var unsolved)
        {
            yield return $"SWAN was not solved in {unsolved} of {samples.Length} updates, which are large and need more than "
                + $"{BoundedComparison.QuickSteps - 1} stages of it. It is plotted only where every update was solved.";
        }

        if (samples.Count(sample => !sample.Bounded.IsWithinBound) is > 0 and var missed)
        {
            yield return $"Insertion ended above its bound in {missed} of {samples.Length} updates, which count with the stages it took.";
        }
    }

    private static (string Name, Func<Comparison, double> Of)[] Each(Func<Cost, double> measure) =>
        Array.ConvertAll<(string Name, Func<Comparison, Cost?> Of), (string, Func<Comparison, double>)>(
            Methods, method => (method.Name, at => method.Of(at) is { } cost ? measure(cost) : double.NaN));

    private Figure ByFlows(string key, string title, Axis y, (string Name, Func<Comparison, double> Of)[] lines) =>
        new(key, $"{title} with {grid.UsualStages} stages", FigureKind.Lines, Flows, y, [.. lines.Select(line =>
            new Series(line.Name, [.. grid.Flows.Select(flows => new Point(flows, Mean(flows, grid.UsualStages, line.Of)))]))]);

    private IEnumerable<Figure> ByStages(string key, string title, Axis y, (string Name, Func<Comparison, double> Of)[] lines) =>
        grid.SweptFlows.Select(flows => new Figure($"{key}-{flows}", $"{title} with {flows:N0} flows", FigureKind.Lines, Stages, y,
        [
            .. lines.Select(line => new Series(line.Name, [.. grid.StagesAt(flows).Select(n => new Point(n, Mean(flows, n, line.Of)))])),
        ]));

    private double Usual(Func<Comparison, double> measure) => Mean(grid.MostFlows, grid.UsualStages, measure);

    private double Mean(int flows, int stages, Func<Comparison, double> measure) =>
        samples.Where(sample => sample.Flows == flows).Average(sample => measure(sample.ByStages[stages]));

    private double Bounded(int flows, Func<BoundedComparison, double> measure) =>
        samples.Where(sample => sample.Flows == flows).Average(sample => measure(sample.Bounded));
}
