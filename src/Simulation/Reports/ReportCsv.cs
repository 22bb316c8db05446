using SwanOrleans.Formats;

namespace SwanOrleans.Simulation.Reports;

/// <summary>A report's figures as one table, with a row for each point.</summary>
public static class ReportCsv
{
    public static string Write(Report report)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var csv = new CsvWriter(text);
        csv.Row("study", "figure", "series", "xLabel", "x", "xUnit", "yLabel", "y", "yUnit");
        foreach (var (method, (name, value)) in report.Methods.SelectMany(method => method.Figures, (method, figure) => (method, figure)))
        {
            csv.Text("methods").Text(name).Text(method.Key).Text(null).Text(null).Text(null)
                .Text(name).Number(double.IsFinite(value) ? value : null).Text(null).EndRow();
        }

        var rows = from study in report.Studies
                   from figure in study.Figures
                   from series in figure.Series
                   from point in series.Finite
                   select (study, figure, series, point);
        foreach (var (study, figure, series, point) in rows)
        {
            csv.Text(study.Key).Text(figure.Key).Text(series.Name).Text(figure.X.Label);
            (figure.X.Categories.IsEmpty ? csv.Number(point.X) : csv.Text(figure.X.Categories[(int)point.X]))
                .Text(figure.X.Unit).Text(figure.Y.Label).Number(point.Y).Text(figure.Y.Unit).EndRow();
        }

        return text.ToString();
    }
}
