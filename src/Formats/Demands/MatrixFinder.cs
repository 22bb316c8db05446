using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>Finds where a matrix of demands begins, and whether it names its sites.</summary>
internal static partial class MatrixFinder
{
    public static DemandMatrix? Find(TableTop top, DemandSeries series, Findings findings)
    {
        // Sites may be named by numbers. Then only the corner, which makes a header one cell wider, tells it from a row.
        var count = series.Sites.Length;
        foreach (var line in top.Lines)
        {
            var bare = IsNumbers(line);
            var named = !(bare && line.Width <= count && line.Cells.Length >= count) && IsNames(line, series);
            if (named || bare)
            {
                return new DemandMatrix(new Table(top, line, hasHeader: named, findings), named, series);
            }
        }

        // Numerical programs write a bare matrix with spaces.
        return SpacedNumbers().IsMatch(top.Text)
            ? Find(new TableTop(Gap().Replace(Indent().Replace(top.Text, ""), "\t")), series, findings)
            : null;
    }

    private static bool IsNames(TableLine line, DemandSeries series)
    {
        var others = line.Cells.Skip(1).Where(cell => cell != "" && !series.IsSite(cell)).ToList();
        var sites = line.Cells.Skip(1).Count(cell => cell != "") - others.Count;
        return !series.IsSite(line.Cells[0]) && sites >= Math.Max(2, others.Count - 1) && !others.Exists(IsNumber);
    }

    // The first cell is on the diagonal, where people write x.
    private static bool IsNumbers(TableLine line) =>
        line is { Cells.Length: > 1, Width: > 0 }
        && line.Cells.Index().All(cell => IsNumber(cell.Item) || NumberColumn.IsBlank(cell.Item) || cell is (0, "x" or "X"));

    private static bool IsNumber(string cell) => Number().IsMatch(cell);

    [GeneratedRegex(@"^[-+]?[.,]?[0-9][-+0-9.,'\u2019\p{Zs}eE]*([kmgtKMGTb][a-zA-Z/]*)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"\A(\s*#[^\r\n]*[\r\n])*\s*[-+0-9.eE]+( +[-+0-9.eE]+)+ *[\r\n]")]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex("(?<![^\r\n]) +")]
    private static partial Regex Indent();

    [GeneratedRegex(" +")]
    private static partial Regex Gap();
}
