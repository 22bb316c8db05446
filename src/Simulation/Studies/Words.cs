namespace SwanOrleans.Simulation.Studies;

/// <summary>Figures as the findings of a study put them.</summary>
internal static class Words
{
    /// <summary>Such as <c>1 step</c> or <c>1 to 3 steps</c>.</summary>
    public static string Span(IReadOnlyCollection<int> counts, string noun) =>
        (counts.Min() == counts.Max() ? "" : $"{counts.Min()} to ") + Count(counts.Max(), noun);

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>One figure beside another, such as <c>27% less</c>.</summary>
    public static string Against(double value, double baseline) =>
        double.IsNaN(value + baseline) ? "not measured"
        : baseline == 0 ? (value == 0 ? "none in either" : "some against none")
        : $"{Math.Abs(1 - (value / baseline)) * 100:0}% {(value < 1.005 * baseline ? "less" : "more")}";
}
