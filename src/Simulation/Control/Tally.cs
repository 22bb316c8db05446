using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Control;

/// <summary>Counts of steps or stages, in words and as bars.</summary>
internal static class Tally
{
    /// <summary>Such as <c>1 step</c> or <c>1 to 3 steps</c>.</summary>
    public static string Span(IReadOnlyCollection<int> counts, string noun) =>
        (counts.Min() == counts.Max() ? "" : $"{counts.Min()} to ") + Of(counts.Max(), noun);

    public static string Of(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>For each set, the share of it that has each count. A null is a case for which no count was found.</summary>
    public static Figure Shares(string key, string title, string x, string y, IReadOnlyList<(string Name, int?[] Counts)> sets)
    {
        var all = sets.SelectMany(set => set.Counts).ToList();
        int?[] bars = [.. Enumerable.Range(1, all.Max() ?? 0).Cast<int?>(), .. all.Where(count => count is null).Take(1)];
        var series = sets.Select(set => new Series(
            set.Name, [.. bars.Select((bar, at) => new Point(at, 100.0 * set.Counts.Count(count => count == bar) / set.Counts.Length))]));
        var axis = new Axis(x, "") { Categories = [.. bars.Select(bar => bar is null ? "none found" : $"{bar}")] };
        return new(key, title, FigureKind.Bars, axis, new(y, "%"), [.. series]);
    }
}
