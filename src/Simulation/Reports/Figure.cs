namespace SwanOrleans.Simulation.Reports;

public enum FigureKind
{
    Lines,

    /// <summary>Each value holds until the next point.</summary>
    Steps,

    /// <summary>A group of bars for each of the x axis's categories. A point's x is the index of its category.</summary>
    Bars,
}

/// <param name="Key">Its name for programs, unique within its study.</param>
public sealed record Figure(string Key, string Title, FigureKind Kind, Axis X, Axis Y, ImmutableArray<Series> Series)
{
    /// <summary>Bars of one series.</summary>
    public static Figure Bars(string key, string title, string label, Axis y, IEnumerable<(string Category, double Value)> bars)
    {
        var all = bars.ToList();
        var x = new Axis(label, "") { Categories = [.. all.Select(bar => bar.Category)] };
        return new(key, title, FigureKind.Bars, x, y, [new(y.Label, [.. all.Select((bar, at) => new Point(at, bar.Value))])]);
    }

    /// <summary>The cumulative distribution of each set of samples.</summary>
    /// <param name="counted">What the samples are of, such as <c>flows</c>.</param>
    public static Figure Distribution(
        string key, string title, Axis x, string counted, IEnumerable<(string Name, IEnumerable<double> Samples)> sets) =>
        new(key, title, FigureKind.Steps, x, new($"{counted} at or below", "%"), [.. sets.Select(Cumulative)]);

    /// <summary>For each set, the share of it that has each count. A null is a case for which no count was found.</summary>
    public static Figure Histogram(string key, string title, string x, string y, IReadOnlyList<(string Name, int?[] Counts)> sets)
    {
        var all = sets.SelectMany(set => set.Counts).ToList();
        int?[] bars = [.. Enumerable.Range(1, all.Max() ?? 0).Cast<int?>(), .. all.Where(count => count is null).Take(1)];
        var series = sets.Select(set => new Series(
            set.Name, [.. bars.Select((bar, at) => new Point(at, 100.0 * set.Counts.Count(count => count == bar) / set.Counts.Length))]));
        var axis = new Axis(x, "") { Categories = [.. bars.Select(bar => bar is null ? "none found" : $"{bar}")] };
        return new(key, title, FigureKind.Bars, axis, new(y, "%"), [.. series]);
    }

    /// <summary>At most 200 points, of which the last is the largest sample.</summary>
    private static Series Cumulative((string Name, IEnumerable<double> Samples) set)
    {
        double[] sorted = [.. set.Samples.Order()];
        var count = Math.Min(sorted.Length, 200);
        var ranks = Enumerable.Range(1, count).Select(step => (int)((long)step * sorted.Length / count));
        return new(set.Name, [.. ranks.Select(rank => new Point(sorted[rank - 1], 100.0 * rank / sorted.Length))]);
    }
}

/// <param name="Unit">Empty for a count or a category. Values in <c>%</c> run to 100.</param>
public sealed record Axis(string Label, string Unit)
{
    /// <summary>Points at or below zero are then not drawn.</summary>
    public bool IsLogarithmic { get; init; }

    public ImmutableArray<string> Categories { get; init; } = [];
}

/// <param name="Name">Series of one name have one colour throughout a report.</param>
/// <param name="Points">In the order of x. One that is not finite is left out.</param>
public sealed record Series(string Name, ImmutableArray<Point> Points)
{
    internal IEnumerable<Point> Finite => Points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y));
}

public readonly record struct Point(double X, double Y);
