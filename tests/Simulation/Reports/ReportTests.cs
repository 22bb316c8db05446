using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Tests.Reports;

public sealed class ReportTests
{
    private const string Hostile = "=</script><script>document.title='run'</script><img src=x>";

    private static readonly Report Sample = new(
        "A title",
        Hostile,
        [
            new("study", Hostile, Hostile,
            [
                Figure.Bars("bars", Hostile, "method", new("traffic", "Gbps"), [(Hostile, 2.5), ("other", 4)]),
                Figure.Distribution("spread", "Spread", new("time", "ms") { IsLogarithmic = true }, "updates", [("one", [0, 3, 1, 20])]),
                new("lines", "Lines", FigureKind.Lines, new("x", ""), new("y", "%"),
                    [new("flat", [new(1, 7), new(2, double.NaN)]), new("none", [])]),
            ]) { Headlines = [new(Hostile, "1", "2")] },
        ])
    {
        Methods = [new("swan", new Dictionary<string, double> { ["admissibleScale"] = 1.5 })],
        Map = new(Ring(), Hostile, [new(Hostile, new Dictionary<(string, string), double> { [("b", "c")] = 95 })]),
        Notes = [Hostile],
    };

    [Fact]
    public void The_JSON_and_the_CSV_hold_the_same_points()
    {
        var json = JsonDocument.Parse(ReportJson.Write(Sample)).RootElement;
        var rows = ReportCsv.Write(Sample).TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();

        var plotted = json.GetProperty("studies")[0].GetProperty("figures").EnumerateArray()
            .SelectMany(figure => figure.GetProperty("series").EnumerateArray())
            .SelectMany(series => series.GetProperty("points").EnumerateArray(), (_, point) => point[1].GetRawText());
        Assert.Equal(1.5, json.GetProperty("methods").GetProperty("swan").GetProperty("admissibleScale").GetDouble());
        Assert.Equal(["y", "1.5", "2.5", "4", "25", "50", "75", "100", "7"], rows.Select(row => row[7]));
        Assert.Equal(plotted, rows.Skip(2).Select(row => row[7]));
        Assert.Equal($"'{Hostile}", rows[2][4]);
    }

    [Fact]
    public async Task A_browser_draws_every_figure_and_the_map_and_names_stay_text()
    {
        var page = await RenderAsync(ReportPage.Write(Sample));

        var drawn = page[..page.IndexOf("<script", StringComparison.Ordinal)];
        Assert.Contains("<title>A title</title>", drawn);
        Assert.Equal(4, Regex.Count(drawn, "<figure"));
        Assert.Equal(3, Regex.Count(drawn, "<circle class=\"site\""));
        Assert.Matches("<line [^>]*class=\"load4\"><title>b to c: 95 Mbps of 100 Mbps, 95%", drawn);
        Assert.Contains("traffic (Gbps)", drawn);
        Assert.Contains("time (ms, log scale)", drawn);
        Assert.DoesNotMatch("NaN|Infinity|undefined", drawn);
        Assert.DoesNotContain("<img", Regex.Replace(drawn, "\"[^\"]*\"", ""));
    }

    private static Network Ring() => NetworkFile.Parse(
        """
        sites: [{name: "<img src=x"}, {name: b}, {name: c}]
        links: [{from: "<img src=x", to: b, capacity: 100}, {from: b, to: c, capacity: 100}, {from: c, to: "<img src=x", capacity: 0}]
        """,
        "network").Network;

    /// <summary>The document as it is once its script has run.</summary>
    private static async Task<string> RenderAsync(string html)
    {
        var chromium = Chromium.Find();
        var (folder, cancellation) = (Directory.CreateTempSubdirectory("swan-report-"), TestContext.Current.CancellationToken);
        try
        {
            var path = Path.Combine(folder.FullName, "report.html");
            await File.WriteAllTextAsync(path, html, cancellation);
            string[] arguments =
            [
                "--headless", .. Chromium.Flags, $"--user-data-dir={Path.Combine(folder.FullName, "profile")}",
                "--dump-dom", new Uri(path).AbsoluteUri,
            ];
            using var browser = Process.Start(
                new ProcessStartInfo(chromium, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            using var ending = cancellation.Register(() => browser.Kill(entireProcessTree: true));
            var texts = await Task.WhenAll(
                browser.StandardOutput.ReadToEndAsync(cancellation), browser.StandardError.ReadToEndAsync(cancellation));
            await browser.WaitForExitAsync(cancellation);
            Assert.True(browser.ExitCode == 0, texts[1]);
            return texts[0];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
