using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SwanOrleans.Cli.Tests.Telemetry;

internal sealed record Series(string Metric, Dictionary<string, string> Labels, double Value);

/// <summary>One answer of /metrics.</summary>
internal sealed partial class Scrape(string text)
{
    public string Text => text;

    public List<Series> All { get; } =
    [
        .. Line().Matches(text).Select(line => new Series(
            line.Groups["metric"].Value,
            line.Groups["label"].Captures.Zip(line.Groups["text"].Captures)
                .ToDictionary(pair => pair.First.Value, pair => Regex.Unescape(pair.Second.Value)),
            double.Parse(line.Groups["value"].Value, CultureInfo.InvariantCulture))),
    ];

    /// <summary>The sum of the series that have all these labels' values, or NaN if there is none.</summary>
    public double this[string metric, params string[] values] => Of(metric).Where(series => values.All(series.Labels.ContainsValue))
        .Select(series => series.Value).DefaultIfEmpty(double.NaN).Sum();

    public static async Task<Scrape> WhenAsync(
        HttpClient http, Func<Scrape, bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        Scrape scrape = null!;

        // Scrapes that come back to back would take the processor from the server.
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        await Eventually.TrueAsync(
            async () => await ticks.WaitForNextTickAsync() && condition(scrape = new(await http.GetStringAsync("metrics"))), what);
        return scrape;
    }

    public IEnumerable<Series> Of(string metric) => All.Where(series => series.Metric == metric);

    [GeneratedRegex("""^(?<metric>\w+)(\{((?<label>\w+)="(?<text>(\\.|[^"\\])*)",?)*\})? (?<value>\S+)""", RegexOptions.Multiline)]
    private static partial Regex Line();
}
